// What the benchmark's two C programs share: the clock, and points from a file.
#ifndef INHOMOG_BENCH_TIMING_H
#define INHOMOG_BENCH_TIMING_H

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void fail(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(1);
}

static void *allocate(size_t count, size_t size) {
    void *memory = malloc(count * size);
    if (!memory) {
        fail("out of memory");
    }
    return memory;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static int ascending(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

// The most memory that this process has had in use, in bytes.
static double peak_memory(void) {
    char line[128];
    double kilobytes = 0;
    FILE *status = fopen("/proc/self/status", "r");
    while (status && fgets(line, sizeof line, status) &&
           sscanf(line, "VmHWM: %lf", &kilobytes) != 1) {
    }
    if (status) {
        fclose(status);
    }
    return 1024 * kilobytes;
}

// Prints the median seconds of `work(run)`, the process's peak memory after one run, and the
// result.
//
// It repeats the work for half a second, and at least three times unless that takes ten. With
// BENCH_ONCE set, it runs once.
static void report(double (*work)(unsigned run)) {
    enum { MOST_RUNS = 20001 };
    static double seconds[MOST_RUNS];
    const double begin = now();
    double result = 0, memory = 0;
    unsigned runs = 0;
    while (runs < MOST_RUNS && now() - begin < (runs < 3 ? 10 : 0.5)) {
        const double start = now();
        result = work(runs);
        seconds[runs++] = now() - start;
        memory = runs == 1 ? peak_memory() : memory;
        if (getenv("BENCH_ONCE")) {
            break;
        }
    }
    qsort(seconds, runs, sizeof *seconds, ascending);
    printf("%.9g %.0f %.17g\n", seconds[runs / 2], memory, result);
}

// Reads x0 y0 x1 y1 ... as raw doubles.
static double *read_points(const char *path, size_t *count) {
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END) != 0) {
        fail("cannot open the points");
    }
    *count = (size_t)ftell(file) / (2 * sizeof(double));
    rewind(file);
    double *coords = allocate(*count, 2 * sizeof(double));
    if (fread(coords, 2 * sizeof(double), *count, file) != *count) {
        fail("cannot read the points");
    }
    fclose(file);
    return coords;
}

#endif
