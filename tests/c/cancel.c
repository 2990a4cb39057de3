/* Long calls report on the calling thread, and stop when told. */
#include "check.h"

#include <pthread.h>

typedef struct {
    pthread_t caller;
    int calls, patience;
    double fraction;
} Listener;

static int32_t listen(double fraction, void *data) {
    Listener *listener = data;
    inhomog_pattern *inner;
    CHECK(pthread_equal(pthread_self(), listener->caller));
    CHECK(fraction >= listener->fraction && fraction <= 1);
    listener->fraction = fraction;
    /* A callback may use the library. */
    OK(generate("stable:steps=2", "1x1", 5, 1, &inner));
    inhomog_pattern_free(inner);
    return ++listener->calls > listener->patience;
}

int main(void) {
    const char *endless[] = {"stable:steps=10000", "strauss:activity=20000,gamma=0.1,radius=0.005",
                             "gauss_dpp:intensity=2000,alpha=0.01"};
    const size_t counts[] = {20000, INHOMOG_ANY_COUNT, INHOMOG_ANY_COUNT};
    inhomog_pattern *pattern, *watched;
    Listener listener;
    for (int i = 0; i < 3; ++i) {
        listener = (Listener){pthread_self(), 0, i == 0 ? 2 : 0, 0};
        inhomog_set_progress(listen, &listener);
        FAILS(generate(endless[i], "1x1", counts[i], 1, &pattern), INHOMOG_ERROR_CANCELLED,
              "cancel");
        CHECK(pattern == NULL && listener.calls == listener.patience + 1);
    }

    listener = (Listener){pthread_self(), 0, 1 << 30, 0};
    OK(generate("stable:steps=5", "1x1", 2000, 1, &watched));
    inhomog_set_progress(NULL, NULL);
    listener.calls = 0;
    OK(generate("stable:steps=5", "1x1", 2000, 1, &pattern));
    CHECK(listener.calls == 0 && same_layout(pattern, watched));
    inhomog_pattern_free(pattern);
    inhomog_pattern_free(watched);
    return 0;
}
