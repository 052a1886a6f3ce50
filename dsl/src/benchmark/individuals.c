/* SIR among individuals by the direct method, written for each model. Usage: individuals plane|ring PEOPLE RUNS.
   Prints nanoseconds an event, the mean final size and its standard error. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define GAMMA 0.2
#define END 200

static uint64_t s[4] = {0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb, 1};
static int n, leaves;
static long events;
static double *weights, *S, *I, *force, *rate, *tree;

static inline uint64_t rotate(uint64_t x, int k) { return x << k | x >> (64 - k); }

static inline double uniform(void) {
    uint64_t result = rotate(s[0] + s[3], 23) + s[0], shifted = s[1] << 17;
    s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= shifted, s[3] = rotate(s[3], 45);
    return ((result >> 11) + 0.5) * 0x1p-53;
}

static void start(void) {
    for (int k = 0; k < n; k++) S[k] = k > 0, I[k] = k == 0, force[k] = 0;
}

/* Every event changes every rate: add or take away one row of weights, and search the rates in order. */
static int plane(void) {
    int who = 0, infected = 1, recovered = 0;
    double sign = 1, t = 0;
    for (start(); infected > 0; events++) {
        double total = 0, *row = weights + (long) who * n;
#pragma omp simd reduction(+ : total)
        for (int k = 0; k < n; k++) {
            force[k] += sign * row[k];
            total += rate[k] = S[k] * force[k] + GAMMA * I[k];
        }
        if ((t -= log(uniform()) / total) > END) break;
        double point = uniform() * total;
        for (who = 0; who < n - 1 && (point -= rate[who]) >= 0;) who++;
        sign = S[who] ? 1 : -1;
        infected += sign, recovered += sign < 0, I[who] += sign, S[who] = 0;
    }
    return recovered;
}

static void update(int k) {
    double near = I[(k + n - 2) % n] + I[(k + n - 1) % n] + I[(k + 1) % n] + I[(k + 2) % n];
    int node = leaves + k;
    for (tree[node] = 20 * S[k] * near + GAMMA * I[k]; node /= 2;) tree[node] = tree[2 * node] + tree[2 * node + 1];
}

/* An event changes five rates, which a binary tree adds up. */
static int ring(void) {
    int who = 0, recovered = 0;
    double t = 0;
    memset(tree, 0, 2 * leaves * sizeof *tree);
    for (start();; events++) {
        for (int k = who - 2; k <= who + 2; k++) update((k + n) % n);
        if (tree[1] == 0 || (t -= log(uniform()) / tree[1]) > END) return recovered;
        double point = uniform() * tree[1];
        for (who = 1; who < leaves;) {
            who *= 2;
            if (point >= tree[who] && tree[who + 1] > 0) point -= tree[who++];
        }
        who -= leaves;
        recovered += I[who], I[who] = S[who], S[who] = 0;
    }
}

int main(int count, char **argv) {
    int runs = atoi(argv[3]), dense = !strcmp(argv[1], "plane");
    n = atoi(argv[2]);
    for (leaves = 1; leaves < n;) leaves *= 2;
    S = calloc(n, 8), I = calloc(n, 8), force = calloc(n, 8), rate = calloc(n, 8), tree = calloc(2 * leaves, 8);
    weights = calloc(dense ? (long) n * n : 1, 8);
    for (long i = 0; dense && i < (long) n * n; i++) {
        int j = i / n + 1, k = i % n + 1;
        double dx = fmod(j * 0.7548776662, 1) - fmod(k * 0.7548776662, 1), dy = fmod(j * 0.569840291, 1) - fmod(k * 0.569840291, 1);
        weights[i] = 0.02 * exp(-10 * sqrt(dx * dx + dy * dy));
    }
    double fastest = INFINITY, sum = 0, squares = 0;
    for (int round = 0; round < 5; round++) {
        clock_t began = clock();
        events = 0;
        for (int run = 0; run < runs; run++) {
            double size = dense ? plane() : ring();
            sum += size, squares += size * size;
        }
        fastest = fmin(fastest, (double) (clock() - began) / CLOCKS_PER_SEC / events);
    }
    double mean = sum / (5 * runs);
    printf("%g\n%g\n%g\n", fastest * 1e9, mean, sqrt((squares / (5 * runs) - mean * mean) / (5 * runs)));
}
