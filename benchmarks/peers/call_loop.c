/* Calls a CasADi function from C, so that Python's overhead is not charged to it. */
#include <time.h>

typedef int (*casadi_function)(const double **arg, double **res, long long *iw, double *w, int mem);

double seconds_for(casadi_function f, const double **arg, double **res, long long *iw, double *w, long calls) {
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (long i = 0; i < calls; i++) {
        f(arg, res, iw, w, 0);
    }
    clock_gettime(CLOCK_MONOTONIC, &end);
    return (end.tv_sec - start.tv_sec) + 1e-9 * (end.tv_nsec - start.tv_nsec);
}
