/* Eight threads share handles and agree, while each keeps its own last error. */
#include "check.h"

#include <pthread.h>

enum { THREADS = 8, ROUNDS = 5, NODES = 300 };

static inhomog_model *model;
static inhomog_window *window;
static inhomog_pattern *shared;
static double inhomogeneity, k;
static const double radius = 50;

static void *work(void *name) {
    for (int round = 0; round < ROUNDS; ++round) {
        inhomog_pattern *own;
        double value;
        FAILS(inhomog_measure(shared, name, &value), INHOMOG_ERROR_INVALID_ARGUMENT, name);
        CHECK(strstr(inhomog_model_text(model), "thinning"));
        CHECK(strcmp(inhomog_model_name(model), "thinning") == 0);
        OK(inhomog_generate(model, window, NODES, 5, &own));
        CHECK(same_layout(own, shared));
        inhomog_pattern_free(own);
        OK(inhomog_measure(shared, "extended_wrap_around", &value));
        CHECK(value == inhomogeneity);
        OK(inhomog_summary(shared, "K", &radius, 1, &value));
        CHECK(value == k);
        CHECK(strstr(inhomog_last_error(), name));
    }
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    char names[THREADS][32];
    OK(inhomog_model_parse("thinning:k=5,radius=50", &model));
    OK(inhomog_window_parse("1000x1000", &window));
    OK(inhomog_generate(model, window, NODES, 5, &shared));
    OK(inhomog_measure(shared, "extended_wrap_around", &inhomogeneity));
    OK(inhomog_summary(shared, "K", &radius, 1, &k));
    for (int i = 0; i < THREADS; ++i) {
        snprintf(names[i], sizeof names[i], "thread%d", i);
        CHECK(pthread_create(&threads[i], NULL, work, names[i]) == 0);
    }
    for (int i = 0; i < THREADS; ++i)
        CHECK(pthread_join(threads[i], NULL) == 0);
    CHECK(strcmp(inhomog_last_error(), "") == 0);
    inhomog_pattern_free(shared);
    inhomog_model_free(model);
    inhomog_window_free(window);
    return 0;
}
