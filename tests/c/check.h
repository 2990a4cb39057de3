/* Assertions for the C and C++ clients. Unlike assert(), they survive NDEBUG. */
#ifndef CHECK_H
#define CHECK_H

#include <inhomog.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void check_that(int holds, const char *what, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\nlast error: %s\n", file, line, what,
                inhomog_last_error());
        exit(1);
    }
}

#define CHECK(...) check_that((__VA_ARGS__) ? 1 : 0, #__VA_ARGS__, __FILE__, __LINE__)
#define OK(call) CHECK((call) == INHOMOG_OK)
#define NEAR(value, expected, tolerance)                                                           \
    CHECK((value) >= (expected) - (tolerance) && (value) <= (expected) + (tolerance))
/* The call fails with this status, and its message has this word. */
#define FAILS(call, status, word)                                                                  \
    do {                                                                                           \
        CHECK((call) == (status));                                                                 \
        CHECK(strstr(inhomog_last_error(), word));                                                 \
    } while (0)

/* Generates from text. */
static inline inhomog_status generate(const char *model_text, const char *window_text, size_t count,
                                      uint64_t seed, inhomog_pattern **out) {
    inhomog_model *model = NULL;
    inhomog_window *window = NULL;
    inhomog_status status = inhomog_model_parse(model_text, &model);
    if (status == INHOMOG_OK)
        status = inhomog_window_parse(window_text, &window);
    if (status == INHOMOG_OK)
        status = inhomog_generate(model, window, count, seed, out);
    inhomog_model_free(model);
    inhomog_window_free(window);
    return status;
}

static inline int same_layout(const inhomog_pattern *a, const inhomog_pattern *b) {
    const size_t values = inhomog_pattern_count(a) * inhomog_pattern_dimension(a);
    return inhomog_pattern_count(a) == inhomog_pattern_count(b) &&
           memcmp(inhomog_pattern_coords(a), inhomog_pattern_coords(b), values * sizeof(double)) ==
               0;
}

#endif
