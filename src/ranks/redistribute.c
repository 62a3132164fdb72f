#include "ranks/redistribute.h"

#include "base/memory.h"

static const fgt1d_shuffle *target_shuffle(const fgt1d_redistribution *moved) {
    return moved->identical ? &moved->sources : &moved->targets;
}

static double *allocate_stage(const fgt1d_redistribution *moved) {
    return fgt1d_allocate(max_count(moved->sources.n, moved->targets.n), sizeof(double));
}

static fgt1d_status create_shuffles(fgt1d_redistribution *moved, fgt1d_peers *peers,
                                    const fgt1d_runtime *runtime, const fgt1d_overview *overview,
                                    const fgt1d_plan *local) {
    int64_t first = overview->points_before[peers->link.rank];
    fgt1d_splitter *splitters = fgt1d_allocate(peers->link.ranks, sizeof *splitters);
    fgt1d_status status = agree_allocated(peers, splitters != NULL);
    if (!status) status = fgt1d_choose_splitters(peers, runtime, overview, local, splitters);
    if (!status)
        status =
            fgt1d_shuffle_create(&moved->sources, peers, runtime, splitters, local->sources, first);
    if (!status && !moved->identical)
        status = fgt1d_shuffle_create(&moved->targets, peers, runtime, splitters, local->targets,
                                      first + local->sources.n);
    fgt1d_free(splitters);
    return status;
}

static fgt1d_status move_points(fgt1d_redistribution *moved, fgt1d_peers *peers,
                                const fgt1d_runtime *runtime, const fgt1d_plan *local) {
    double *stage = allocate_stage(moved);
    moved->held = fgt1d_allocate(moved->sources.held + moved->targets.held, sizeof *moved->held);
    if (!agree_allocated(peers, stage && moved->held)) {
        fgt1d_shuffle_out(&moved->sources, runtime, local->sources.x, stage, moved->held);
        if (!moved->identical)
            fgt1d_shuffle_out(&moved->targets, runtime, local->targets.x, stage,
                              moved->held + moved->sources.held);
    }
    fgt1d_free(stage);
    return peers->status;
}

fgt1d_status fgt1d_redistribute(fgt1d_redistribution *moved, fgt1d_stretch *stretch,
                                fgt1d_peers *peers, const fgt1d_runtime *runtime,
                                const fgt1d_plan *local, const fgt1d_overview *overview,
                                bool kept) {
    *moved = (fgt1d_redistribution){.identical = overview->identical};
    fgt1d_status status = create_shuffles(moved, peers, runtime, overview, local);
    if (!status) status = move_points(moved, peers, runtime, local);
    if (status) return status;
    int64_t n = moved->sources.held;
    fgt1d_plan held = *local;
    held.sources = (fgt1d_points){n, moved->held};
    held.targets =
        (fgt1d_points){target_shuffle(moved)->held, moved->held + (moved->identical ? 0 : n)};
    held.identical = moved->identical;
    held.surveyed = false;
    (void)fgt1d_plan_survey(&held, runtime);
    status = fgt1d_stretch_create(stretch, peers, runtime, &held, kept);
    if (kept) {
        fgt1d_free(moved->held);
        moved->held = NULL;
    }
    return status;
}

fgt1d_status fgt1d_redistributed_apply(const fgt1d_redistribution *moved, fgt1d_stretch *stretch,
                                       const fgt1d_runtime *runtime, fgt1d_batch batch) {
    const fgt1d_shuffle *sources = &moved->sources, *targets = target_shuffle(moved);
    int64_t n = sources->n, m = targets->n;
    /* Before they move, so that an error names the caller's own rank and index. */
    fgt1d_status status = fgt1d_check_strengths(
        runtime, contiguous_vectors(batch.strengths, batch.n_vectors, n), NULL);
    if (status) return agree(stretch->peers, status);

    double *stage = allocate_stage(moved);
    double *strengths = fgt1d_allocate(sources->held, (size_t)batch.n_vectors * sizeof(double));
    double *values = fgt1d_allocate(targets->held, (size_t)batch.n_vectors * sizeof(double));
    status = agree_allocated(stretch->peers, stage && strengths && values);
    for (int64_t v = 0; !status && v < batch.n_vectors; v++, status = stretch->peers->status)
        fgt1d_shuffle_out(sources, runtime, n ? batch.strengths + v * n : NULL, stage,
                          strengths + v * sources->held);
    if (!status)
        status = fgt1d_stretch_apply(stretch, runtime,
                                     (fgt1d_batch){batch.n_vectors, strengths, values});
    for (int64_t v = 0; !status && v < batch.n_vectors; v++, status = stretch->peers->status)
        fgt1d_shuffle_back(targets, runtime, values + v * targets->held, stage,
                           m ? batch.values + v * m : NULL);
    fgt1d_free(stage);
    fgt1d_free(strengths);
    fgt1d_free(values);
    return status;
}

void fgt1d_redistribution_destroy(fgt1d_redistribution *moved) {
    fgt1d_shuffle_destroy(&moved->sources);
    fgt1d_shuffle_destroy(&moved->targets);
    fgt1d_free(moved->held);
}
