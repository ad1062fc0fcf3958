/* Checks a solution with the AMPL Solver Library's own derivatives, apart from all of Tapeline.
 *
 * usage: nl_optimality MODEL.nl MODEL.sol
 * Prints the largest violation, relative to a bound above 1; the largest error in stationarity and complementarity,
 * relative to a gradient above 1; the objective; and the largest absolute violation of a constraint. */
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
    if (count != 3) return 2;
    ASL *asl = ASL_alloc(ASL_read_fg);
    fg_read(jac0dim(arguments[1], (fint) strlen(arguments[1])), 0);
    double *x, *multipliers, sense = n_obj > 0 && objtype[0] ? -1 : 1;
    if (!fread_soln(arguments[2], &x, &multipliers) || !x || (n_con > 0 && !multipliers)) return 2;
    double *slope = calloc(n_var + 1, sizeof(double)), *g = calloc(n_con + 1, sizeof(double));
    double *jacobian = calloc(nzc + 1, sizeof(double));
    for (int i = 0; i < n_con; i++) multipliers[i] *= -sense; /* from AMPL's duals to Ipopt's signs */
    double objective = n_obj > 0 ? objval(0, x, NULL) : 0;
    if (n_obj > 0) objgrd(0, x, slope, NULL);
    if (n_con > 0) conval(x, g, NULL), jacval(x, jacobian, NULL);

    double unit = 1, infeasible = 0, error = 0, absolute = 0;
    for (int j = 0; j < n_var; j++) {
        slope[j] *= sense;
        if (LUv[2 * j] < LUv[2 * j + 1]) unit = fmax(unit, fabs(slope[j]));
    }
    for (int i = 0; i < n_con; i++) {
        for (cgrad *entry = Cgrad[i]; entry; entry = entry->next) {
            slope[entry->varno] += multipliers[i] * jacobian[entry->goff];
        }
        infeasible = fmax(infeasible, violation(g[i], LUrhs + 2 * i));
        absolute = fmax(absolute, fmax(LUrhs[2 * i] - g[i], g[i] - LUrhs[2 * i + 1]));
        error = fmax(error, unheld(-multipliers[i], g[i], LUrhs + 2 * i));
    }
    for (int j = 0; j < n_var; j++) {
        infeasible = fmax(infeasible, violation(x[j], LUv + 2 * j));
        error = fmax(error, unheld(slope[j], x[j], LUv + 2 * j));
    }
    printf("%.17g\n%.17g\n%.17g\n%.17g\n", fmin(infeasible, 1e300), fmin(error / unit, 1e300), objective, absolute);
    return 0;
}
