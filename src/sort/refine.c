/* Only a run of equal keys can be out of order. Such a run is sorted again, with all the key bits
 * spent on its own range, so the depth of this recursion is about 64 over the key bits. */
#include "sort/refine.h"

#include "base/error.h"
#include "base/memory.h"
#include "runtime/survey.h"
#include "sort/merge_sort.h"
#include "sort/permute.h"

enum {
    INSERTION_LIMIT = 24,
    PIECE = 1 << 14,   /* a task, which stays in cache between fetching and checking */
    LONG_RUN = 1 << 16 /* gets the whole team */
};

static fgt1d_draft slice(fgt1d_draft draft, int64_t begin, int64_t end) {
    draft.words += begin;
    draft.points += begin;
    draft.n = end - begin;
    return draft;
}

static uint64_t key_at(fgt1d_draft draft, int64_t i) {
    return word_key(draft.words[i], draft.index_bits);
}

static int64_t first_with_key_from(fgt1d_draft draft, uint64_t key) {
    int64_t low = 0, high = draft.n;
    while (low < high) {
        int64_t middle = low + (high - low) / 2;
        if (key_at(draft, middle) < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void insertion_sort(fgt1d_draft run) {
    for (int64_t i = 1; i < run.n; i++) {
        double point = run.points[i], word = run.words[i];
        int64_t j = i;
        for (; j > 0 && run.points[j - 1] > point; j--) {
            run.points[j] = run.points[j - 1];
            run.words[j] = run.words[j - 1];
        }
        run.points[j] = point;
        run.words[j] = word;
    }
}

typedef struct {
    const fgt1d_runtime *runtime;
    fgt1d_draft draft;
    fgt1d_word_format format;
    const int64_t *starts; /* of the pieces */
} refine_job;

static void fetch_points(fgt1d_draft draft) {
    fgt1d_interleave(draft.words, draft.index_bits, draft.n, draft.stage, draft.points);
}

static void fetch_piece(void *context, fgt1d_range range) {
    fetch_points(slice(((const refine_job *)context)->draft, range.begin, range.end));
}

static void rekey_piece(void *context, fgt1d_range range) {
    const refine_job *job = context;
    fgt1d_draft part = slice(job->draft, range.begin, range.end);
    for (int64_t i = 0; i < part.n; i++)
        part.words[i] =
            word_of(job->format, part.points[i], word_index(part.words[i], part.index_bits));
}

/* For a run whose points are filled in. It cannot fail on one thread. */
static fgt1d_status sort_run(const fgt1d_runtime *runtime, fgt1d_draft run) {
    fgt1d_survey survey = fgt1d_survey_array(runtime, run.points, run.n);
    if (!survey.falls) return FGT1D_OK;
    refine_job job = {runtime, run, word_format(survey.lowest, survey.highest, 0, run.index_bits),
                      NULL};
    fgt1d_for_ranges(&runtime->team, run.n, PIECE, rekey_piece, &job);
    fgt1d_status status = fgt1d_sort_words(runtime, run.words, run.points, run.n);
    return status ? status : fgt1d_refine(runtime, run);
}

static void refine_alone(const fgt1d_runtime *serial, fgt1d_draft draft) {
    fetch_points(draft);
    /* Keys before `refined` may have been rewritten, and could match by chance. */
    for (int64_t i = 1, refined = 0; i < draft.n; i++) {
        if (draft.points[i - 1] <= draft.points[i]) continue;
        uint64_t key = key_at(draft, i);
        int64_t begin = i - 1, end = i + 1;
        while (begin > refined && key_at(draft, begin - 1) == key) begin--;
        while (end < draft.n && key_at(draft, end) == key) end++;
        if (end - begin <= INSERTION_LIMIT)
            insertion_sort(slice(draft, begin, end));
        else
            (void)sort_run(serial, slice(draft, begin, end));
        i = refined = end;
    }
}

/* The start of the run that holds the given position. */
static int64_t run_start(fgt1d_draft draft, int64_t at) {
    if (at >= draft.n) return draft.n;
    if (at == 0 || key_at(draft, at - 1) != key_at(draft, at)) return at;
    return first_with_key_from(slice(draft, 0, at), key_at(draft, at));
}

/* The length of the run that a piece starts with, if it is long. No later one can be. */
static int64_t long_run_length(fgt1d_draft piece) {
    return piece.n > LONG_RUN ? first_with_key_from(piece, key_at(piece, 0) + 1) : 0;
}

static void refine_piece(void *context, fgt1d_range range) {
    int64_t piece = range.index;
    const refine_job *job = context;
    fgt1d_runtime serial = serial_runtime(job->runtime);
    refine_alone(&serial,
                 slice(job->draft, job->starts[2 * piece + 1], job->starts[2 * piece + 2]));
}

fgt1d_status fgt1d_refine(const fgt1d_runtime *runtime, fgt1d_draft draft) {
    if (runtime->team.size == 1) {
        /* Each piece's end is found before the piece is refined, which spoils its keys. */
        while (draft.n > 0) {
            int64_t end = run_start(draft, PIECE);
            if (end == 0) end = first_with_key_from(draft, key_at(draft, 0) + 1);
            refine_alone(runtime, slice(draft, 0, end));
            draft = slice(draft, end, draft.n);
        }
        return FGT1D_OK;
    }
    /* Piece p has a long run, or none, from starts[2p], and short runs from starts[2p + 1]. */
    int64_t pieces = round_up(divide_up(draft.n, PIECE), runtime->team.size),
            length = divide_up(draft.n, pieces);
    int64_t *starts = fgt1d_allocate(2 * pieces + 1, sizeof *starts);
    if (!starts) return fail_memory();
    starts[0] = 0;
    for (int64_t piece = 0; piece < pieces; piece++) {
        int64_t begin = starts[2 * piece], end = run_start(draft, (piece + 1) * length);
        starts[2 * piece + 1] = begin + long_run_length(slice(draft, begin, end));
        starts[2 * piece + 2] = end;
    }
    refine_job job = {.runtime = runtime, .draft = draft, .starts = starts};
    for_each(&runtime->team, pieces, refine_piece, &job);

    fgt1d_status status = FGT1D_OK;
    for (int64_t piece = 0; piece < pieces && !status; piece++) {
        job.draft = slice(draft, starts[2 * piece], starts[2 * piece + 1]);
        if (job.draft.n == 0) continue;
        fgt1d_for_ranges(&runtime->team, job.draft.n, PIECE, fetch_piece, &job);
        status = sort_run(runtime, job.draft);
    }
    fgt1d_free(starts);
    return status;
}
