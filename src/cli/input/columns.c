#include "input/columns.h"

#include "input/encoding.h"
#include "input/message.h"

#include <stdlib.h>
#include <string.h>

enum { LIST_SIZE = 2048, LISTED_NAME_SIZE = 80 };

long column_number(const char *choice) {
    bool digits = *choice && choice[strspn(choice, "0123456789")] == '\0';
    return digits ? strtol(choice, NULL, 10) : -1;
}

bool is_requested_name(const input_request *request, cell candidate) {
    char text[INPUT_NAME_SIZE];
    copy_cell(text, sizeof text, candidate);
    for (int k = 0; k < request->n_columns; k++) {
        const char *name = request->columns[k] ? request->columns[k] : request->default_name;
        if (name && column_number(name) < 0 && equal_ignoring_case(text, name)) return true;
    }
    return false;
}

static void list_columns(const reading *file, const cell *headings, int width, char *list) {
    if (!headings) {
        snprintf(list, LIST_SIZE, "it has no header, and %d column%s numbered from 1", width,
                 plural(width));
        return;
    }
    int used = sprintf(list, "its columns are"), i = 0;
    bool utf8 = true;
    for (; i < width && used < LIST_SIZE - 4 * LISTED_NAME_SIZE; i++) {
        char name[LISTED_NAME_SIZE];
        copy_cell(name, sizeof name, headings[i]);
        used += sprintf(list + used, "%s %d \"%s\"", i ? "," : "", i + 1, name);
        utf8 = utf8 && is_utf8(headings[i].text, headings[i].length);
    }
    if (i < width) used += sprintf(list + used, " and %d more", width - i);
    if (!utf8)
        sprintf(list + used, " (read as Windows-1252; name another code page with %sencoding)",
                file->request->flag_prefix);
}

int find_name(const cell *headings, int width, const char *name, int *index) {
    int found = 0;
    for (int exact = 1; exact >= 0 && found == 0 && headings; exact--) {
        for (int i = 0; i < width; i++) {
            char text[INPUT_NAME_SIZE];
            copy_cell(text, sizeof text, headings[i]);
            if (exact ? strcmp(text, name) != 0 : !equal_ignoring_case(text, name)) continue;
            *index = i;
            found++;
        }
    }
    return found;
}

static bool choose_column(const reading *file, const cell *headings, int width, const char *choice,
                          int *index) {
    const input_request *request = file->request;
    bool has_row_names = width == 2 && headings && headings[0].length == 0;
    if (!choice && (width == 1 || has_row_names)) {
        *index = width - 1;
        return true;
    }
    long position = choice ? column_number(choice) : -1;
    if (position >= 1 && position <= width) {
        *index = (int)position - 1;
        return true;
    }
    const char *name = choice ? choice : request->default_name, *path = file->stream.name;
    int found = name ? find_name(headings, width, name, index) : 0;
    if (found == 1) return true;

    char list[LIST_SIZE];
    list_columns(file, headings, width, list);
    if (found > 1)
        return FAIL("%s has %d columns named \"%s\", so give a number; %s", path, found, name,
                    list);
    if (choice) return FAIL("%s has no column \"%s\"; %s", path, choice, list);
    return FAIL("%s: choose a column with %sx; %s", path, request->flag_prefix, list);
}

bool choose_columns(reading *file, const cell *headings, int width, int *indices) {
    for (int k = 0; k < file->request->n_columns; k++) {
        if (!choose_column(file, headings, width, file->request->columns[k], &indices[k]))
            return false;
        if (headings) copy_cell(file->summary->names[k], INPUT_NAME_SIZE, headings[indices[k]]);
    }
    return true;
}
