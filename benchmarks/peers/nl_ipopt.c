/* Solves an AMPL model with the system's Ipopt and the AMPL Solver Library's derivatives, apart from all of Tapeline.
 *
 * usage: nl_ipopt MODEL.nl
 * Ipopt has its default options and 5 s of CPU time. Prints its return code, and the CPU seconds of the solve alone. */
#include <time.h>
#include <IpStdCInterface.h>
#include <ampl-netlib-solvers/asl_pfgh.h>

static ASL *asl;
static double sense = 1;

static Bool objective(Index n, Number *x, Bool fresh, Number *value, UserDataPtr user) {
    fint failed = 0;
    *value = n_obj > 0 ? sense * objval(0, x, &failed) : 0;
    return !failed;
}

static Bool gradient(Index n, Number *x, Bool fresh, Number *values, UserDataPtr user) {
    fint failed = 0;
    memset(values, 0, n * sizeof *values);
    if (n_obj > 0) objgrd(0, x, values, &failed);
    for (int j = 0; j < n; j++) values[j] *= sense;
    return !failed;
}

static Bool constraints(Index n, Number *x, Bool fresh, Index m, Number *values, UserDataPtr user) {
    fint failed = 0;
    if (m > 0) conval(x, values, &failed);
    return !failed;
}

static Bool jacobian(Index n, Number *x, Bool fresh, Index m, Index size, Index *rows, Index *columns, Number *values,
                     UserDataPtr user) {
    fint failed = 0;
    if (values && m > 0) jacval(x, values, &failed);
    for (int i = 0; !values && i < m; i++) {
        for (cgrad *entry = Cgrad[i]; entry; entry = entry->next) {
            rows[entry->goff] = i;
            columns[entry->goff] = entry->varno;
        }
    }
    return !failed;
}

/* The library takes the Hessian at the point where it last computed the functions. */
static Bool hessian(Index n, Number *x, Bool fresh, Number weight, Index m, Number *multipliers, Bool freshMultipliers,
                    Index size, Index *rows, Index *columns, Number *values, UserDataPtr user) {
    if (!values) {
        for (int j = 0; j < n; j++) {
            for (fint e = sputinfo->hcolstarts[j]; e < sputinfo->hcolstarts[j + 1]; e++) {
                rows[e] = j;
                columns[e] = sputinfo->hrownos[e];
            }
        }
        return TRUE;
    }
    double f, *g = malloc((m + 1) * sizeof *g), *weights = calloc(n_obj + 1, sizeof *weights);
    Bool defined = !fresh || (objective(n, x, fresh, &f, user) && constraints(n, x, fresh, m, g, user));
    weights[0] = sense * weight;
    if (defined) sphes(values, -1, n_obj > 0 ? weights : NULL, m > 0 ? multipliers : NULL);
    free(g);
    free(weights);
    return defined;
}

int main(int count, char **arguments) {
    if (count != 2) return 2;
    asl = ASL_alloc(ASL_read_pfgh);
    FILE *file = jac0dim(arguments[1], (fint) strlen(arguments[1]));
    X0 = calloc(n_var + 1, sizeof(double));
    LUv = calloc(n_var + 1, sizeof(double));
    Uvx = calloc(n_var + 1, sizeof(double));
    LUrhs = calloc(n_con + 1, sizeof(double));
    Urhsx = calloc(n_con + 1, sizeof(double));
    pfgh_read(file, ASL_findgroups);
    if (n_obj > 0 && objtype[0]) sense = -1;
    int hessianSize = sphsetup(-1, n_obj > 0, n_con > 0, 1);

    IpoptProblem problem = CreateIpoptProblem(n_var, LUv, Uvx, n_con, LUrhs, Urhsx, nzc, hessianSize, 0, objective,
                                              constraints, gradient, jacobian, hessian);
    if (!problem) {
        printf("%d\n0\n", Invalid_Problem_Definition);
        return 0;
    }
    AddIpoptIntOption(problem, "print_level", 0);
    AddIpoptStrOption(problem, "sb", "yes");
    AddIpoptStrOption(problem, "option_file_name", "");
    AddIpoptNumOption(problem, "max_cpu_time", 5);
    clock_t start = clock();
    int status = IpoptSolve(problem, X0, NULL, NULL, NULL, NULL, NULL, NULL);
    printf("%d\n%.6f\n", status, (double) (clock() - start) / CLOCKS_PER_SEC);
    return 0;
}
