// SIR in patches with fast travel, by CVODE with KLU. Usage: patches ROWS COLUMNS RING MIXING RTOL ATOL check|time
// Prints S, I and R of some patches on some days, or the milliseconds a solve.
// MIXING is the share of contacts with the whole population. The Jacobian leaves those out, which keeps it sparse.
#include <cvode/cvode.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <time.h>

static const double BETA = 0.3, GAMMA = 0.1, DAYS[] = {1, 2, 5, 10, 20, 40, 60, 80, 100, 150, 200};
static int patches, (*neighbours)[4], *degree;
static double travel, mixing;

static int rates(double t, N_Vector state, N_Vector change, void *unused) {
    double *y = N_VGetArrayPointer(state), *d = N_VGetArrayPointer(change), ill = 0, all = 0;
    for (int k = 0; mixing > 0 && k < patches; k++) ill += y[3 * k + 1], all += y[3 * k] + y[3 * k + 1] + y[3 * k + 2];
    double far = mixing > 0 ? mixing * ill / all : 0;
    for (int k = 0; k < patches; k++) {
        double i = y[3 * k + 1], infections = BETA * y[3 * k] * ((1 - mixing) * i + far), net = 0;
        for (int n = 0; n < degree[k]; n++) net += y[3 * neighbours[k][n] + 1] - i;
        d[3 * k] = -infections;
        d[3 * k + 1] = infections - GAMMA * i + travel * net;
        d[3 * k + 2] = GAMMA * i;
    }
    return 0;
}

static void put(SUNMatrix m, int *count, int row, int column, double value) {
    SM_INDEXVALS_S(m)[*count] = row;
    SM_DATA_S(m)[(*count)++] = value;
    SM_INDEXPTRS_S(m)[column + 1] = *count;
}

static int jacobian(double t, N_Vector state, N_Vector f, SUNMatrix m, void *unused, N_Vector a, N_Vector b, N_Vector c) {
    double *y = N_VGetArrayPointer(state), near = BETA * (1 - mixing);
    for (int k = 0, count = 0; k < patches; k++) {
        int s = 3 * k, i = s + 1, r = s + 2;
        put(m, &count, s, s, -near * y[i]);
        put(m, &count, i, s, near * y[i]);
        put(m, &count, s, i, -near * y[s]);
        put(m, &count, i, i, near * y[s] - GAMMA - travel * degree[k]);
        put(m, &count, r, i, GAMMA);
        for (int n = 0; n < degree[k]; n++) put(m, &count, 3 * neighbours[k][n] + 1, i, travel);
        put(m, &count, r, r, 0);
    }
    return 0;
}

// Debian builds SUNDIALS without optimisation, so the vector loops, where CVODE spends its time, are compiled here.
#define AT(v) NV_DATA_S(v)[i]
#define EACH(v) for (long i = 0; i < NV_LENGTH_S(v); i++)
static void linearSum(double a, N_Vector x, double b, N_Vector y, N_Vector z) { EACH(z) AT(z) = a * AT(x) + b * AT(y); }
static void constant(double c, N_Vector z) { EACH(z) AT(z) = c; }
static void scale(double c, N_Vector x, N_Vector z) { EACH(z) AT(z) = c * AT(x); }
static void absolute(N_Vector x, N_Vector z) { EACH(z) AT(z) = fabs(AT(x)); }
static void inverse(N_Vector x, N_Vector z) { EACH(z) AT(z) = 1 / AT(x); }
static void addConstant(N_Vector x, double c, N_Vector z) { EACH(z) AT(z) = AT(x) + c; }
static double norm(N_Vector x, N_Vector w) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    EACH(x) sum += AT(x) * AT(w) * AT(x) * AT(w);
    return sqrt(sum / NV_LENGTH_S(x));
}

static void join(int a, int b) {
    neighbours[a][degree[a]++] = b;
    neighbours[b][degree[b]++] = a;
}

static void solve(double rtol, double atol, int print) {
    SUNContext context;
    SUNContext_Create(NULL, &context);
    int size = 3 * patches;
    N_Vector state = N_VNew_Serial(size, context);
    N_Vector_Ops ops = state->ops;
    ops->nvlinearsum = linearSum, ops->nvconst = constant, ops->nvscale = scale, ops->nvabs = absolute;
    ops->nvinv = inverse, ops->nvaddconst = addConstant, ops->nvwrmsnorm = norm;
    double *y = N_VGetArrayPointer(state), t;
    for (int i = 0; i < size; i++) y[i] = i % 3 == 0 ? 1 : i == 1 ? 0.01 : 0;
    void *solver = CVodeCreate(CV_BDF, context);
    CVodeInit(solver, rates, 0, state);
    CVodeSStolerances(solver, rtol, atol);
    CVodeSetMaxNumSteps(solver, -1);
    SUNMatrix m = SUNSparseMatrix(size, size, 10 * patches, CSC_MAT, context);
    SUNLinearSolver linear = SUNLinSol_KLU(state, m, context);
    SUNLinSol_KLUSetOrdering(linear, 0);
    CVodeSetLinearSolver(solver, linear, m);
    CVodeSetJacFn(solver, jacobian);
    for (size_t day = 0; day < sizeof DAYS / sizeof *DAYS; day++) {
        if (CVode(solver, DAYS[day], state, &t, CV_NORMAL) < 0) exit(1);
        for (int part = 0; print && part < 3; part++)
            for (int k = 0; k < patches; k += 7) printf("%.17g\n", y[3 * k + part]);
    }
    CVodeFree(&solver);
    SUNLinSolFree(linear);
    SUNMatDestroy(m);
    N_VDestroy(state);
    SUNContext_Free(&context);
}

int main(int count, char **argv) {
    int rows = atoi(argv[1]), columns = atoi(argv[2]), timed = !strcmp(argv[7], "time");
    patches = rows * columns;
    travel = columns > 1 ? 100 : 1e4;
    mixing = atof(argv[4]);
    neighbours = calloc(patches, sizeof *neighbours);
    degree = calloc(patches, sizeof *degree);
    for (int k = 0; k < patches; k++) {
        if (k % columns + 1 < columns) join(k, k + 1);
        if (k + columns < patches) join(k, k + columns);
    }
    if (atoi(argv[3])) join(patches - 1, 0);
    double fastest = 1e300;
    for (int round = 0; round < (timed ? 3 : 1); round++) {
        struct timespec began, ended;
        clock_gettime(CLOCK_MONOTONIC, &began);
        solve(atof(argv[5]), atof(argv[6]), !timed);
        clock_gettime(CLOCK_MONOTONIC, &ended);
        double took = (ended.tv_sec - began.tv_sec) * 1e3 + (ended.tv_nsec - began.tv_nsec) / 1e6;
        fastest = took < fastest ? took : fastest;
    }
    if (timed) printf("%g\n", fastest);
}
