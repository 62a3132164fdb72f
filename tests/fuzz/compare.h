/* Reads a file from memory twice, with and without the shortcuts, and checks the outcomes. */
#ifndef FGT1D_TESTS_FUZZ_COMPARE_H
#define FGT1D_TESTS_FUZZ_COMPARE_H

#include "input/input.h"

typedef struct {
    const char *fault; /* NULL if both readings agree and keep every promise */
    bool accepted;
    char messages[256]; /* their start */
    int64_t rows, quick_rows;
} comparison;

comparison compare_readings(input_request request, const char *bytes, size_t size);

/* libFuzzer's entry point, which aborts on a fault. The first line of the data is the request. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
comparison compare_case(const char *data, size_t size);

#endif
