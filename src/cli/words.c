#include "words.h"

#include "input/message.h"

#include <string.h>

/* Dashes alone are a value, as in --missing ---. */
static bool looks_like_flag(const char *word) {
    return strncmp(word, "--", 2) == 0 && word[strspn(word, "-")] != '\0';
}

/* Abbreviations are not accepted, since a later flag could change what one means. */
bool collect_words(int argc, char **argv, flag_finder *find_flag, void *line, const char **path) {
    bool flags_ended = false;
    for (int i = 0; i < argc; i++) {
        char *word = argv[i];
        if (flags_ended || word[0] != '-' || word[1] == '\0') {
            if (!path) return FAIL("\"%s\" is not an option, and no FILE is read", word);
            if (*path) return FAIL("one FILE is read, but \"%s\" is a second", word);
            *path = word;
            continue;
        }
        flags_ended = strcmp(word, "--") == 0;
        if (flags_ended) continue;

        char *value = strchr(word, '=');
        if (value) *value++ = '\0';
        bool takes_value;
        flag *slot = find_flag(line, word, &takes_value);
        if (!slot) return FAIL("unknown option %s", word);
        if (slot->name) return FAIL("%s is given twice", word);
        if (value && !takes_value) return FAIL("%s takes no value", word);
        if (takes_value && !value && i + 1 < argc && !looks_like_flag(argv[i + 1]))
            value = argv[++i];
        if (takes_value && (!value || !*value)) return FAIL("%s needs a value", word);
        *slot = (flag){word, value};
    }
    return true;
}
