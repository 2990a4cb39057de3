/* Loads, uses and unloads the library a hundred times, on threads that end after the unloading. */
#include <inhomog.h>

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

/* This program is not linked to the library, so it declares a pointer for each function. */
#define LOAD(name)                                                                                 \
    __typeof__(inhomog_##name) *name;                                                              \
    *(void **)&name = dlsym(library, "inhomog_" #name)

static void *use(void *path) {
    inhomog_model *model = NULL;
    inhomog_window *window = NULL;
    inhomog_pattern *pattern = NULL;
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library)
        return "dlopen";
    LOAD(model_parse);
    LOAD(window_parse);
    LOAD(generate);
    LOAD(pattern_count);
    LOAD(last_error);
    LOAD(model_free);
    LOAD(window_free);
    LOAD(pattern_free);
    const int works =
        model_parse("clustre", &model) != INHOMOG_OK && strstr(last_error(), "cluster") &&
        model_parse("cluster:target=0.6", &model) == INHOMOG_OK &&
        window_parse("9x9", &window) == INHOMOG_OK &&
        generate(model, window, 50, 1, &pattern) == INHOMOG_OK && pattern_count(pattern) == 50;
    pattern_free(pattern);
    window_free(window);
    model_free(model);
    return dlclose(library) != 0 ? "dlclose" : works ? NULL : "generating";
}

int main(int argc, char *argv[]) {
    for (int round = 0; argc == 2 && round < 100; ++round) {
        pthread_t thread;
        void *failure = "starting a thread";
        if (pthread_create(&thread, NULL, use, argv[1]) != 0 ||
            pthread_join(thread, &failure) != 0 || failure) {
            fprintf(stderr, "%s failed in round %d\n", (char *)failure, round);
            return 1;
        }
    }
    return argc == 2 ? 0 : 2;
}
