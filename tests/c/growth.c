/* A million rounds of calls, failing ones among them, leave the heap as large as a thousand do. */
#include "check.h"

#include <malloc.h>

static size_t heap_after(int rounds) {
    static const char *models[] = {"uniform", "matern2:radius=1", "cluster:pull=0.5"};
    for (int round = 0; round < rounds; ++round) {
        inhomog_pattern *pattern;
        double value;
        const char *term;
        OK(generate(models[round % 3], "100x100", 4, (uint64_t)round, &pattern));
        OK(inhomog_extended_wrap_around(pattern, &value, &term));
        CHECK(inhomog_pattern_parameter(pattern, "none", &value) != INHOMOG_OK);
        inhomog_pattern_free(pattern);
    }
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

int main(void) {
    const size_t before = heap_after(1000), after = heap_after(1000000);
    printf("%zu bytes in use, then %zu\n", before, after);
    /* Room for malloc's caches. One lost byte a round would be fifteen times this. */
    CHECK(after <= before + 65536);
    return 0;
}
