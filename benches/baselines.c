// The peers that no package offers, compiled for this processor and run on all cores.
//
//   baselines grid  POINTS       the grid measure by the paper's O(N^3) method
//   baselines limit CANDIDATES   drawing candidates, and sorting them into grid cells once
#define _POSIX_C_SOURCE 200809L

#include <math.h>
#include <omp.h>
#include <stdint.h>
#include <string.h>

#include "timing.h"

static size_t count;
static uint32_t *xs, *ys;

// The sum of absolute deviations at one offset. `held` starts and ends as zeros, and only the
// occupied cells are visited, so that an offset costs O(N) on every level.
static double deviation(int level, uint32_t x, uint32_t y, uint32_t *cells, uint16_t *held,
                        int *shared) {
    const double mean = (double)count / (double)(1 << 2 * level);
    for (size_t point = 0; point < count; point++) {
        cells[point] = (xs[point] - x) >> (32 - level) << level | (ys[point] - y) >> (32 - level);
    }
    // Deviations above and below the mean are equal in sum; a cell's first `whole` points are not
    // above it.
    const unsigned whole = (unsigned)mean;
    unsigned below = 0, crossing = 0, second = 0;
    for (size_t point = 0; point < count; point++) {
        const unsigned before = held[cells[point]]++;
        below += before < whole;
        crossing += before == whole;
        second |= before;
    }
    for (size_t point = 0; point < count; point++) {
        held[cells[point]] = 0;
    }
    *shared |= second != 0;
    return 2 * ((double)(count - below) - crossing * (mean - whole));
}

static double grid(unsigned run) {
    double sum = 0, weight = 1;
    int shared = 1;
    (void)run;
    for (int level = 1; level <= 10 && shared; level++) {
        double worst = 0;
        shared = 0;
#pragma omp parallel reduction(max : worst) reduction(| : shared)
        {
            uint32_t *cells = allocate(count, sizeof *cells);
            uint16_t *held = allocate((size_t)1 << 2 * level, sizeof *held);
            memset(held, 0, sizeof *held << 2 * level);
#pragma omp for
            for (size_t offset = 0; offset < count * count; offset++) {
                worst = fmax(worst, deviation(level, xs[offset / count], ys[offset % count], cells,
                                              held, &shared));
            }
            free(cells);
            free(held);
        }
        sum += weight * worst / (2 * (double)count);
        weight /= (5 + sqrt(21)) / 2;
    }
    return sum;
}

// Xoshiro256++ (Blackman and Vigna 2021), as a number in [0, 1).
static double uniform(uint64_t s[4]) {
    const uint64_t sum = s[0] + s[3], bits = (sum << 23 | sum >> 41) + s[0], shifted = s[1] << 17;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = s[3] << 45 | s[3] >> 19;
    return (double)(int64_t)(bits >> 11) * 0x1p-53;
}

// Each thread draws its own strip of the window, and sorts it by counting into cells of one point.
static double limit(unsigned run) {
    double first = 0;
#pragma omp parallel reduction(+ : first)
    {
        const size_t own = count / (size_t)omp_get_num_threads(), side = (size_t)sqrt((double)own);
        uint64_t state[4] = {run + 1, 0x9e3779b97f4a7c15,
                             0xbf58476d1ce4e5b9 * (uint64_t)(omp_get_thread_num() + 1),
                             0x94d049bb133111eb};
        double(*drawn)[2] = allocate(own, sizeof *drawn),
        (*sorted)[2] = allocate(own, sizeof *sorted);
        uint32_t *homes = allocate(own, sizeof *homes),
                 *starts = allocate(side * side + 1, sizeof *starts);
        memset(starts, 0, (side * side + 1) * sizeof *starts);
        for (size_t point = 0; point < own; point++) {
            const double x = drawn[point][0] = uniform(state), y = drawn[point][1] = uniform(state);
            homes[point] =
                (uint32_t)(y * (double)side) * (uint32_t)side + (uint32_t)(x * (double)side);
        }
        for (size_t point = 0; point < own; point++) {
            starts[homes[point] + 1]++;
        }
        for (size_t cell = 0; cell < side * side; cell++) {
            starts[cell + 1] += starts[cell];
        }
        for (size_t point = 0; point < own; point++) {
            memcpy(sorted[starts[homes[point]]++], drawn[point], sizeof *drawn);
        }
        first += sorted[own / 2][1];
        free(drawn);
        free(sorted);
        free(homes);
        free(starts);
    }
    return first;
}

int main(int argc, char **argv) {
    if (argc == 3 && strcmp(argv[1], "limit") == 0) {
        count = strtoul(argv[2], NULL, 10);
        report(limit);
    } else if (argc == 3 && strcmp(argv[1], "grid") == 0) {
        const double *coords = read_points(argv[2], &count);
        xs = allocate(count, sizeof *xs);
        ys = allocate(count, sizeof *ys);
        for (size_t point = 0; point < count; point++) {
            xs[point] = (uint32_t)llround(coords[2 * point] * 0x1p32);
            ys[point] = (uint32_t)llround(coords[2 * point + 1] * 0x1p32);
        }
        report(grid);
    } else {
        fail("unknown call; see the top of benches/baselines.c");
    }
}
