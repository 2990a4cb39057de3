/* Draws a layout from each of several models, and prints how inhomogeneous it is. */
#include <inhomog.h>

#include <stdio.h>

static int describe(const char *text) {
    inhomog_model *model = NULL;
    inhomog_window *window = NULL;
    inhomog_pattern *layout = NULL;
    double inhomogeneity;

    int failed = inhomog_model_parse(text, &model) || inhomog_window_parse("1000x1000", &window) ||
                 inhomog_generate(model, window, 100, /* seed */ 1, &layout) ||
                 inhomog_measure(layout, "extended_wrap_around", &inhomogeneity);
    if (failed) {
        fprintf(stderr, "%s\n", inhomog_last_error());
    } else {
        const double *xy = inhomog_pattern_coords(layout);
        printf("%-26s %zu nodes, inhomogeneity %.2f, the first at (%.1f, %.1f)\n", text,
               inhomog_pattern_count(layout), inhomogeneity, xy[0], xy[1]);
    }
    inhomog_pattern_free(layout);
    inhomog_window_free(window);
    inhomog_model_free(model);
    return failed;
}

int main(void) {
    return describe("uniform") || describe("thinning:k=6,radius=100") ||
           describe("cluster:target=0.6") || describe("stable") || describe("matern2:radius=40");
}
