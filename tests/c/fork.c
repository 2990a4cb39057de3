/* After work on several threads, a forked child does the same work, as simulation runners need. */
#define _POSIX_C_SOURCE 200809L
#include "check.h"

#include <sys/wait.h>
#include <unistd.h>

static inhomog_pattern *large_layout(void) {
    inhomog_pattern *pattern;
    OK(generate("stable:steps=1", "1x1", 30000, 3, &pattern));
    return pattern;
}

int main(void) {
    int status = 0;
    inhomog_set_thread_limit(2);
    inhomog_pattern *before = large_layout();
    const pid_t child = fork();
    CHECK(child >= 0);
    inhomog_pattern *after = large_layout();
    CHECK(same_layout(before, after));
    inhomog_pattern_free(before);
    inhomog_pattern_free(after);
    if (child > 0)
        CHECK(waitpid(child, &status, 0) == child && status == 0);
    return 0;
}
