/* The functions give the answers that can be worked out by hand. */
#include "check.h"

static void windows(void) {
    inhomog_window *window, *again;
    double distance;
    const double rings[] = {0, 0, 10, 0, 10, 10, 0, 10, 4, 4, 6, 4, 6, 6, 4, 6};
    const size_t sizes[] = {4, 4};
    const double in_hole[] = {5, 5}, beside_hole[] = {3, 5};
    OK(inhomog_window_polygon(rings, sizes, 2, &window));
    CHECK(inhomog_window_volume(window) == 96 && inhomog_window_dimension(window) == 2);
    CHECK(!inhomog_window_contains(window, in_hole) &&
          inhomog_window_contains(window, beside_hole));
    OK(inhomog_window_boundary_distance(window, beside_hole, &distance));
    CHECK(distance == 1);
    OK(inhomog_window_parse(inhomog_window_text(window), &again));
    CHECK(inhomog_window_volume(again) == 96);
    inhomog_window_free(again);
    inhomog_window_free(window);

    OK(inhomog_window_disc(5, -5, 2, &window));
    CHECK(inhomog_window_lower(window)[1] == -7 && inhomog_window_upper(window)[0] == 7);
    inhomog_window_free(window);
}

static void measures_and_summaries(void) {
    inhomog_window *window;
    inhomog_pattern *pattern;
    double value, radii[] = {0.1, 0.3}, map[2];
    const double pair[] = {0.4, 0.5, 0.6, 0.5}, center[] = {0.5, 0.5};
    const size_t cells[] = {2, 1};
    OK(inhomog_window_parse("1x1", &window));
    OK(inhomog_pattern_new(window, center, 1, &pattern));
    OK(inhomog_measure(pattern, "centered", &value));
    NEAR(value, 0.441081, 1e-6);
    inhomog_pattern_free(pattern);

    OK(inhomog_pattern_new(window, pair, 2, &pattern));
    /* A pattern needs neither its window's handle nor the caller's array. */
    inhomog_window_free(window);
    /* The results may take the place of the radii. */
    OK(inhomog_summary(pattern, "K:correction=translation", radii, 2, radii));
    CHECK(radii[0] == 0);
    NEAR(radii[1], 1.25, 1e-12);
    OK(inhomog_quadrat_intensity(pattern, cells, map, 2));
    CHECK(map[0] == 2 && map[1] == 2);
    FAILS(inhomog_quadrat_intensity(pattern, cells, map, 1), INHOMOG_ERROR_INVALID_ARGUMENT,
          "needs 2");
    inhomog_pattern_free(pattern);
}

static void targets(void) {
    inhomog_pattern *pattern;
    double value, pull;
    OK(generate("cluster:target=0.6,tolerance=0.0001", "1000x1000", 100, 1, &pattern));
    CHECK(inhomog_pattern_count(pattern) == 100 && inhomog_pattern_dimension(pattern) == 2);
    OK(inhomog_measure(pattern, "extended_wrap_around", &value));
    NEAR(value, 0.6, 0.0001);
    OK(inhomog_pattern_parameter(pattern, "pull", &pull));
    CHECK(pull > 0 && pull < 1);
    inhomog_pattern_free(pattern);
    for (size_t count = 0; count < 2; ++count) {
        OK(generate("stable", "9x9x9", count, 1, &pattern));
        CHECK(inhomog_pattern_count(pattern) == count);
        inhomog_pattern_free(pattern);
    }
}

static void text(void) {
    char buffer[64] = "hold";
    OK(inhomog_text_with_number(buffer, "speed", 0.1 + 0.2, buffer, sizeof buffer));
    OK(inhomog_text_with_number(buffer, "tolerance", 1e-300, buffer, sizeof buffer));
    CHECK(strcmp(buffer, "hold:speed=0.30000000000000004,tolerance=1e-300") == 0);
    FAILS(inhomog_text_with_number("a", "b", 1, buffer, 5), INHOMOG_ERROR_INVALID_ARGUMENT,
          "needs 6");
    OK(inhomog_text_with_number("", "b", -1.2345678901234567e-5, buffer, 33));
    OK(inhomog_text_with_number("", "b", -1.2345678901234567e-300, buffer, 33));
}

int main(void) {
    windows();
    measures_and_summaries();
    targets();
    text();
    return 0;
}
