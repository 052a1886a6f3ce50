/* SIR by the direct method, with xoshiro256++. Usage: gillespie RUNS. Prints microseconds a run and the mean final size. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static uint64_t s[4] = {0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb, 1};

static inline uint64_t rotate(uint64_t x, int k) { return x << k | x >> (64 - k); }

static inline double uniform(void) {
    uint64_t result = rotate(s[0] + s[3], 23) + s[0], shifted = s[1] << 17;
    s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= shifted, s[3] = rotate(s[3], 45);
    return ((result >> 11) + 0.5) * 0x1p-53;
}

int main(int count, char **argv) {
    int runs = atoi(argv[1]);
    double fastest = INFINITY, recovered = 0;
    for (int round = 0; round < 5; round++) {
        clock_t began = clock();
        recovered = 0;
        for (int run = 0; run < runs; run++) {
            double S = 9990, I = 10, R = 0, t = 0;
            while (I > 0) {
                double infection = 0.3 / 10000 * S * I, total = infection + 0.1 * I;
                t -= log(uniform()) / total;
                if (t > 365) break;
                if (uniform() * total < infection) S--, I++;
                else I--, R++;
            }
            recovered += R;
        }
        fastest = fmin(fastest, (double) (clock() - began) / CLOCKS_PER_SEC);
    }
    printf("%g\n%g\n", fastest / runs * 1e6, recovered / runs);
}
