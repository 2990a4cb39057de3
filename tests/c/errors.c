/* Bad input gets a status and a message that names the cause. */
#include "check.h"

#include <math.h>

#define INVALID INHOMOG_ERROR_INVALID_ARGUMENT

int main(void) {
    inhomog_pattern *pattern = NULL, *unset;
    inhomog_window *window;
    inhomog_model *model, *changed;
    double value = 7;
    const double outside[] = {1, 1, 11, 1}, not_a_number[] = {NAN, 1};

    CHECK(strcmp(inhomog_last_error(), "") == 0);
    FAILS(generate("clustre", "9x9", 5, 1, &pattern), INVALID, "cluster");
    FAILS(generate("matern2:raduis=1", "9x9", 5, 1, &pattern), INVALID, "radius");
    FAILS(generate("matern2:radius=nan", "9x9", 5, 1, &pattern), INVALID, "radius");
    FAILS(generate("uniform", "0x9", 5, 1, &pattern), INVALID, "window");
    FAILS(generate("uniform\xff", "9x9", 5, 1, &pattern), INVALID, "UTF-8");
    FAILS(generate("uniform", "9x9", INHOMOG_ANY_COUNT, 1, &pattern), INVALID, "intensity");
    FAILS(generate("matern2:radius=40", "1000x1000", 500, 1, &pattern), INHOMOG_ERROR_UNREACHABLE,
          "radius");
    FAILS(generate("cluster:target=0.001", "9x9", 50, 1, &pattern), INHOMOG_ERROR_UNREACHABLE,
          "target");

    OK(inhomog_window_parse("10x10", &window));
    unset = (inhomog_pattern *)window;
    FAILS(inhomog_pattern_new(window, outside, 2, &unset), INVALID, "outside");
    CHECK(unset == NULL);
    CHECK(inhomog_pattern_new(window, not_a_number, 1, &pattern) == INVALID);
    FAILS(inhomog_pattern_new(window, outside, (size_t)-1, &pattern), INHOMOG_ERROR_LIMIT,
          "coords");
    OK(inhomog_pattern_new(window, NULL, 0, &pattern));
    CHECK(inhomog_pattern_count(pattern) == 0);
    inhomog_pattern_free(pattern);
    inhomog_window_free(window);

    OK(inhomog_model_parse("matern2", &model));
    FAILS(inhomog_model_with_number(model, "radius", -1, &changed), INVALID, "radius");
    FAILS(inhomog_model_number(model, "radius", &value), INVALID, "radius");
    inhomog_model_free(model);

    OK(generate("uniform", "1x1x1", 1, 1, &pattern));
    FAILS(inhomog_measure(pattern, "grid", &value), INHOMOG_ERROR_UNSUPPORTED, "2D");
    FAILS(inhomog_measure(pattern, "gird", &value), INVALID, "grid");
    FAILS(inhomog_pattern_parameter(pattern, "pull", &value), INVALID, "pull");
    CHECK(value == 7);
    inhomog_pattern_free(pattern);
    return 0;
}
