/* In 1 GB of address space, what is too large is refused within a second, and the process lives. */
#define _DEFAULT_SOURCE
#include "check.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>

/* Processor time, which other work on the machine does not stretch. */
static double seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }

static void refused(const char *model, const char *window, size_t count) {
    inhomog_pattern *pattern;
    const double start = seconds();
    const inhomog_status status = generate(model, window, count, 1, &pattern);
    printf("%.60s: %.2f s: %s\n", model, seconds() - start, inhomog_last_error());
    CHECK(status != INHOMOG_OK && status != INHOMOG_ERROR_INTERNAL);
    CHECK(seconds() - start < 1);
}

static void refuses_long_text_and_polygons(void) {
    const size_t length = 100000000;
    inhomog_model *model;
    inhomog_window *window;
    char *text = malloc(length + 1);
    CHECK(text);
    memset(text, 'a', length);
    text[length] = 0;
    const size_t vertices = length / (2 * sizeof(double));
    const double start = seconds();
    CHECK(inhomog_model_parse(text, &model) == INHOMOG_ERROR_LIMIT);
    CHECK(inhomog_window_parse(text, &window) == INHOMOG_ERROR_LIMIT);
    CHECK(inhomog_window_polygon((double *)(void *)text, &vertices, 1, &window) ==
          INHOMOG_ERROR_LIMIT);
    CHECK(seconds() - start < 1);
    free(text);
}

/* With too little room left for a thread's stack, the calling thread does all the work. */
static void works_where_no_thread_can_start(void) {
    inhomog_pattern *cramped, *roomy;
    const size_t block = 1 << 20;
    static void *blocks[1024];
    size_t taken = 0;
    while ((blocks[taken] = mmap(NULL, block, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) !=
           MAP_FAILED)
        ++taken;
    munmap(blocks[--taken], block);
    inhomog_set_thread_limit(2);
    OK(generate("stable:steps=3", "1x1", 4000, 1, &cramped));
    while (taken > 0)
        munmap(blocks[--taken], block);
    OK(generate("stable:steps=3", "1x1", 4000, 1, &roomy));
    CHECK(same_layout(cramped, roomy));
    inhomog_pattern_free(cramped);
    inhomog_pattern_free(roomy);
}

int main(void) {
    const struct rlimit cap = {1 << 30, 1 << 30};
    CHECK(setrlimit(RLIMIT_AS, &cap) == 0);
    setvbuf(stdout, NULL, _IONBF, 0);
    works_where_no_thread_can_start();

    /* The first count is past the stated limit. The second is within it, but not within 1 GB. */
    for (size_t i = 0; inhomog_catalog_name(i); ++i) {
        refused(inhomog_catalog_example(i), "1000x1000", (size_t)1 << 40);
        refused(inhomog_catalog_example(i), "1e7x1e7", 90000000);
    }
    refused("poisson:intensity=1e300", "1x1", INHOMOG_ANY_COUNT);
    refused("poisson:intensity=9e7", "1x1", INHOMOG_ANY_COUNT);
    refused("thinning:k=3,radius=1e-9,parents=1e12", "1x1", INHOMOG_ANY_COUNT);
    refused("matern2:radius=1e-6,parent_intensity=9e7", "1x1", INHOMOG_ANY_COUNT);
    refused("thinning:k=3,radius=3e-4,parents=9e7", "1x1", INHOMOG_ANY_COUNT);
    refused("strauss:activity=9e7,gamma=0.5,radius=1e-6", "1x1", INHOMOG_ANY_COUNT);
    refused("stable:steps=1e12", "1x1", 100);
    refused("ginibre:beta=1", "1x1", 1000000);
    refuses_long_text_and_polygons();
    return 0;
}
