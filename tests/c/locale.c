/* A locale with a decimal comma changes nothing. */
#include "check.h"

#include <locale.h>

int main(void) {
    inhomog_pattern *plain, *parsed, *numeric;
    inhomog_model *bare, *model;
    inhomog_window *window;
    char printed[8];
    const double lower[] = {0, 0}, upper[] = {10.5, 20.25};
    OK(generate("matern2:radius=0.5", "10.5x20.25", 50, 1, &plain));

    CHECK(setlocale(LC_ALL, "de_DE.UTF-8"));
    snprintf(printed, sizeof printed, "%.1f", 0.5);
    CHECK(strcmp(printed, "0,5") == 0);

    OK(generate("matern2:radius=0.5", "10.5x20.25", 50, 1, &parsed));
    OK(inhomog_model_parse("matern2", &bare));
    OK(inhomog_model_with_number(bare, "radius", 0.5, &model));
    OK(inhomog_window_box(lower, upper, 2, &window));
    OK(inhomog_generate(model, window, 50, 1, &numeric));
    CHECK(same_layout(plain, parsed) && same_layout(plain, numeric));
    CHECK(strcmp(inhomog_model_text(model), "matern2:radius=0.5") == 0);
    CHECK(strstr(inhomog_window_text(window), "20.25"));

    inhomog_pattern_free(plain);
    inhomog_pattern_free(parsed);
    inhomog_pattern_free(numeric);
    inhomog_model_free(bare);
    inhomog_model_free(model);
    inhomog_window_free(window);
    return 0;
}
