/* The models in C, for deSolve. */
#include <R_ext/Rdynload.h>
#include <math.h>

static double varied;

void set(void (*parameters)(int *, double *)) {
    int count = 1;
    parameters(&count, &varied);
}

void seir(int *n, double *t, double *y, double *d, double *out, int *ip) {
    double infections = varied * y[0] * y[2] / 1e6;
    d[0] = -infections;
    d[1] = infections - 0.2 * y[1];
    d[2] = 0.2 * y[1] - 0.1 * y[2];
    d[3] = 0.1 * y[2];
}

void turn(int *n, double *t, double *y, int *roots, double *value, double *out, int *ip) {
    value[0] = 0.2 * y[1] - 0.1 * y[2];
}

void seasonal(int *n, double *t, double *y, double *d, double *out, int *ip) {
    double infections = 1000 * (1 + varied * cos(2 * M_PI * *t)) * y[0] * y[2];
    d[0] = 0.02 * (1 - y[0]) - infections;
    d[1] = infections - 45.645 * y[1];
    d[2] = 45.625 * y[1] - 73.02 * y[2];
    d[3] = 73 * y[2] - 0.02 * y[3];
}

void stiff(int *n, double *t, double *y, double *d, double *out, int *ip) {
    d[0] = -varied * y[0] + 1e4 * y[1] * y[2];
    d[2] = 3e7 * y[1] * y[1];
    d[1] = -d[0] - d[2];
}

void keep(int *n, double *t, double *y) {}

void reacting(int *n, double *t, double *y, double *d, double *out, int *ip) {
    static void (*lagvalue)(double, int *, int, double *);
    if (!lagvalue) lagvalue = (void (*)(double, int *, int, double *)) R_GetCCallable("deSolve", "lagvalue");
    int infectious = 1;
    double before = 10;
    if (*t > 7) lagvalue(*t - 7, &infectious, 1, &before);
    double infections = varied * y[0] * y[1] / 1e6 / (1 + before / 1e4);
    d[0] = -infections;
    d[1] = infections - 0.2 * y[1];
    d[2] = 0.2 * y[1];
}
