/* The fuzzer's seeds and findings. Each file in cases is named for its outcome. */
#include "check.h"
#include "compare.h"

#include <glob.h>

static void replay(const char *path, bool accepted) {
    static char data[1 << 16];
    FILE *file = fopen(path, "rb");
    assert_true(file);
    size_t size = fread(data, 1, sizeof data, file);
    assert_true(feof(file));
    fclose(file);
    if (compare_case(data, size).accepted != accepted) fail_msg("%s has the wrong outcome\n", path);
    for (size_t cut = size; cut > 0; cut -= 1 + cut / 256)
        if (compare_case(data, cut).fault) fail_msg("%s, cut to %zu bytes\n", path, cut);
}

static void replay_all(const char *pattern, bool accepted) {
    glob_t found;
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) replay(found.gl_pathv[i], accepted);
    globfree(&found);
}

TEST(good_files_are_read) { replay_all("cases/*.read", true); }
TEST(bad_files_are_refused) { replay_all("cases/*.refused", false); }

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(good_files_are_read),
        cmocka_unit_test(bad_files_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
