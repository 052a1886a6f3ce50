/* A bootstrap particle filter for an SIR in daily binomial steps, with weekly negative-binomial reports.
   It simulates one outbreak and prints its reports; then nanoseconds a particle and step, and the log-likelihood. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <time.h>

#define PEOPLE 40000
#define PARTICLES 10000
#define WEEKS 42
#define FILTERS 10
#define BETA 3.8
#define GAMMA 2.0
#define RHO 0.06
#define SIZE 10

typedef struct { int susceptible, infected; } Town;

static const Town START = {23500, 3};
static uint64_t s[4] = {0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb, 1};
static double log_factorial[PEOPLE + 1], weights[PARTICLES];
static Town towns[2][PARTICLES];
static int reports[WEEKS];

static inline uint64_t rotate(uint64_t x, int k) { return x << k | x >> (64 - k); }

/* xoshiro256++ */
static inline double uniform(void) {
    uint64_t result = rotate(s[0] + s[3], 23) + s[0], shifted = s[1] << 17;
    s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= shifted, s[3] = rotate(s[3], 45);
    return ((result >> 11) + 0.5) * 0x1p-53;
}

/* Inversion below a mean of 10, and Hörmann's BTRS above. The caller gives -log(1 - p) too. */
static inline int binomial(int n, double p, double hazard) {
    double mean = n * p, odds = p / (1 - p);
    if (mean < 10) {
        double left = uniform();
        if (left < 1 - mean) return 0;
        int k = 0;
        for (double mass = exp(-n * hazard); left > mass && k < n; k++) {
            left -= mass;
            mass *= odds * (n - k) / (k + 1);
        }
        return k;
    }
    double spread = sqrt(mean * (1 - p)), b = 1.15 + 2.53 * spread, a = 0.0248 * b + 0.01 * p - 0.0873;
    while (1) {
        double u = uniform() - 0.5, v = uniform(), edge = 0.5 - fabs(u), x = (2 * a / edge + b) * u + mean + 0.5;
        if (x < 0 || x >= n + 1) continue;
        int k = (int) x, mode = (int) (mean + p);
        if (edge >= 0.07 && v <= 0.92 - 4.2 / b) return k;
        double height = log_factorial[mode] - log_factorial[k] + log_factorial[n - mode] - log_factorial[n - k];
        if (log(v * spread * (2.83 + 5.1 / b) / (b + a / (edge * edge))) <= height + (k - mode) * log(odds)) return k;
    }
}

/* Returns the week's recoveries. */
static inline int week(Town *town) {
    int recoveries = 0;
    for (int day = 0; day < 7 && town->infected > 0; day++) {
        double force = BETA / PEOPLE / 7 * town->infected;
        int ill = binomial(town->susceptible, -expm1(-force), force);
        int well = binomial(town->infected, -expm1(-GAMMA / 7), GAMMA / 7);
        town->susceptible -= ill;
        town->infected += ill - well;
        recoveries += well;
    }
    return recoveries;
}

/* The failures before the last of SIZE successes. */
static int report(double mean) {
    int count = 0;
    for (int success = 0; success < SIZE && mean > 0; success++) count += (int) (log(uniform()) / log(mean / (mean + SIZE)));
    return count;
}

static double filter(void) {
    double total = 0;
    for (int i = 0; i < PARTICLES; i++) towns[0][i] = START;
    for (int w = 0; w < WEEKS; w++) {
        Town *old = towns[w % 2], *fresh = towns[1 - w % 2];
        double sum = 0;
        for (int i = 0; i < PARTICLES; i++) {
            double mean = RHO * week(old + i), p = mean / (mean + SIZE);
            weights[i] = mean > 0 ? exp(reports[w] * log(p) + SIZE * log(1 - p)) : reports[w] == 0;
            sum += weights[i];
        }
        total += log(sum / PARTICLES) + log_factorial[reports[w] + SIZE - 1] - log_factorial[SIZE - 1] - log_factorial[reports[w]];
        double owed = uniform();
        int made = 0;
        for (int i = 0; i < PARTICLES; i++) {
            for (owed += weights[i] * (PARTICLES / sum); owed >= 1 && made < PARTICLES; owed--) fresh[made++] = old[i];
        }
        for (; made < PARTICLES; made++) fresh[made] = fresh[made - 1];
    }
    return total;
}

int main(void) {
    for (int k = 1; k <= PEOPLE; k++) log_factorial[k] = lgamma(k + 1);
    for (Town town = START; town.susceptible > 0.8 * START.susceptible;) {
        town = START;
        for (int w = 0; w < WEEKS; w++) reports[w] = report(RHO * week(&town));
    }
    for (int w = 0; w < WEEKS; w++) printf("%d\n", reports[w]);
    double fastest = INFINITY, mean = 0;
    for (int round = 0; round < 5; round++) {
        clock_t began = clock();
        mean = 0;
        for (int k = 0; k < FILTERS; k++) mean += filter() / FILTERS;
        fastest = fmin(fastest, (double) (clock() - began) / CLOCKS_PER_SEC);
    }
    printf("%g\n%g\n", fastest * 1e9 / FILTERS / PARTICLES / WEEKS / 7, mean);
}
