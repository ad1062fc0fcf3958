/* Checks a solution with the AMPL Solver Library's own derivatives, apart from all of Tapeline.
 *
 * usage: nl_optimality MODEL.nl < numbers
 * The numbers are the variables and then the constraints' multipliers, in the signs of a Result. Prints the largest
 * violation, relative to a bound above 1, and the largest error in stationarity and complementarity, relative to a
 * gradient above 1. */
#include <math.h>
#include <ampl-netlib-solvers/asl.h>

static double violation(double value, const double *bounds) {
    double nearest = fmax(bounds[0], fmin(bounds[1], value));
    return isnan(value) ? INFINITY : fabs(value - nearest) / fmax(1, fabs(nearest));
}

/* A downward push needs a lower bound to hold it, and an upward one an upper bound. */
static double unheld(double downward, double value, const double *bounds) {
    double distance = downward > 0 ? value - bounds[0] : bounds[1] - value;
    return isnan(downward) ? INFINITY : bounds[0] == bounds[1] ? 0 : fabs(downward) * fmax(0, fmin(1, distance));
}

int main(int count, char **arguments) {
    if (count != 2) return 2;
    ASL *asl = ASL_alloc(ASL_read_fg);
    fg_read(jac0dim(arguments[1], (fint) strlen(arguments[1])), 0);
    double *x = calloc(n_var + n_con + 1, sizeof(double)), *multipliers = x + n_var;
    double *slope = calloc(n_var + 1, sizeof(double)), *g = calloc(n_con + 1, sizeof(double));
    double *jacobian = calloc(nzc + 1, sizeof(double));
    for (int i = 0; i < n_var + n_con; i++) {
        if (scanf("%lf", x + i) != 1) return 2;
    }
    if (n_obj > 0) objgrd(0, x, slope, NULL);
    if (n_con > 0) conval(x, g, NULL), jacval(x, jacobian, NULL);

    double unit = 1, infeasible = 0, error = 0;
    for (int j = 0; j < n_var; j++) {
        slope[j] *= n_obj > 0 && objtype[0] ? -1 : 1;
        if (LUv[2 * j] < LUv[2 * j + 1]) unit = fmax(unit, fabs(slope[j]));
    }
    for (int i = 0; i < n_con; i++) {
        for (cgrad *entry = Cgrad[i]; entry; entry = entry->next) {
            slope[entry->varno] += multipliers[i] * jacobian[entry->goff];
        }
        infeasible = fmax(infeasible, violation(g[i], LUrhs + 2 * i));
        error = fmax(error, unheld(-multipliers[i], g[i], LUrhs + 2 * i));
    }
    for (int j = 0; j < n_var; j++) {
        infeasible = fmax(infeasible, violation(x[j], LUv + 2 * j));
        error = fmax(error, unheld(slope[j], x[j], LUv + 2 * j));
    }
    printf("%.17g\n%.17g\n", fmin(infeasible, 1e300), fmin(error / unit, 1e300));
    return 0;
}
