// The speed tests in ADOL-C, step for step as Algorithms.java has them.
// Arguments: the minimum time, then options.
// Input: a Case as text. Output: seconds a call, then the first result.
#include <adolc/adolc.h>

#include <malloc.h>

#include <chrono>
#include <cstdio>
#include <iostream>
#include <string>
#include <vector>

using Numbers = std::vector<adouble>;

static const short TAG = 1;
static const int POINT_COUNT = 8;
// Large enough that no tape goes to disk.
static const unsigned BUFFER = 1u << 22;

static std::string test;
static int n;
static std::vector<double> coefficients;

// Leaves the minor in minors[row]. Returning an adouble would record a copy.
static void minor_of(const Numbers &a, Numbers &minors, int row, int columns) {
    for (int rest = columns, k = 0; rest; rest &= rest - 1, k++) {
        int j = __builtin_ctz(rest), others = columns & ~(1 << j);
        if (row < n - 2) minor_of(a, minors, row + 1, others);
        const adouble &below = row < n - 2 ? minors[row + 1] : a[(n - 1) * n + __builtin_ctz(others)];
        if (k == 0) minors[row] = a[row * n + j] * below;
        else if (k % 2 == 0) minors[row] += a[row * n + j] * below;
        else minors[row] -= a[row * n + j] * below;
    }
}

static adouble determinant_by_minors(const Numbers &a) {
    Numbers minors(n);
    minor_of(a, minors, 0, (1 << n) - 1);
    return minors[0];
}

// Rows and columns are exchanged by index, since copying an adouble would be recorded.
static adouble determinant_by_lu(Numbers &a) {
    std::vector<int> row(n), column(n);
    for (int i = 0; i < n; i++) row[i] = i * n, column[i] = i;
    adouble determinant = 1.0;
    for (int k = 0; k < n; k++) {
        int pivot_row = k, pivot_column = k;
        adouble largest = 0.0;
        for (int i = k; i < n; i++)
            for (int j = k; j < n; j++) {
                adouble size = fabs(a[row[i] + column[j]]);
                if (largest < size) largest = size, pivot_row = i, pivot_column = j;
            }
        std::swap(row[k], row[pivot_row]);
        std::swap(column[k], column[pivot_column]);
        const adouble &pivot = a[row[k] + column[k]];
        determinant = determinant * pivot * ((pivot_row == k) == (pivot_column == k) ? 1.0 : -1.0);
        for (int i = k + 1; i < n; i++) {
            adouble factor = a[row[i] + column[k]] / pivot;
            for (int j = k + 1; j < n; j++) a[row[i] + column[j]] -= factor * a[row[k] + column[j]];
        }
    }
    return determinant;
}

static adouble sum_of_square(const Numbers &x) {
    adouble total = 0.0;
    for (int e = 0; e < n * n; e++) {
        adouble entry = x[e / n * n] * x[e % n];
        for (int k = 1; k < n; k++) entry += x[e / n * n + k] * x[k * n + e % n];
        total += entry;
    }
    return total;
}

static adouble polynomial(const adouble &z) {
    adouble sum = coefficients[n - 1];
    for (int k = n - 2; k >= 0; k--) sum = sum * z + coefficients[k];
    return sum;
}

static void integrate(Numbers &y) {
    static const double weights[7][6] = {
        {},
        {1.0 / 5},
        {3.0 / 40, 9.0 / 40},
        {3.0 / 10, -9.0 / 10, 6.0 / 5},
        {-11.0 / 54, 5.0 / 2, -70.0 / 27, 35.0 / 27},
        {1631.0 / 55296, 175.0 / 512, 575.0 / 13824, 44275.0 / 110592, 253.0 / 4096},
        {37.0 / 378, 0, 250.0 / 621, 125.0 / 594, 0, 512.0 / 1771}};
    Numbers slopes(6 * n), stage_y(n);
    auto advance = [&](Numbers &next, int stage) {
        for (int i = 1; i < n; i++)
            for (int s = 0; s < stage; s++)
                if (weights[stage][s] != 0) next[i] += slopes[s * n + i] * (0.1 * weights[stage][s]);
    };
    bool linear = test == "ode";
    for (int step = 0; step < 10; step++) {
        for (int stage = 0; stage < 6; stage++) {
            if (stage > 0) stage_y = y, advance(stage_y, stage);
            const Numbers &at = stage == 0 ? y : stage_y;
            for (int i = 1; i < n; i++)
                if (linear) slopes[stage * n + i] = at[i - 1];
                else slopes[stage * n + i] = -(at[i] * at[i] / at[i - 1]);
        }
        advance(y, 6);
    }
}

static void record(const double *point, int inputs, bool keep) {
    double ignored;
    trace_on(TAG, keep, BUFFER, 3 * BUFFER, BUFFER, BUFFER);
    {
        Numbers x(inputs);
        for (int j = 0; j < inputs; j++) x[j] <<= point[j];
        if (test.rfind("ode", 0) == 0) {
            integrate(x);
            for (adouble &y : x) y >>= ignored;
        } else {
            adouble y = test == "det_minor" ? determinant_by_minors(x)
                      : test == "det_lu"    ? determinant_by_lu(x)
                      : test == "mat_mul"   ? sum_of_square(x)
                                            : polynomial(x[0]);
            y >>= ignored;
        }
    }
    trace_off();
}

static std::vector<double> read_list() {
    size_t length;
    std::cin >> length;
    std::vector<double> list(length);
    for (double &value : list) std::cin >> value;
    return list;
}

int main(int count, char **arguments) {
    // ADOL-C allocates its buffers in every sweep. This spares it a system call and page faults for each.
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    double minimum = std::stod(arguments[1]);
    bool onetape = count > 2;
    std::cin >> test >> n;
    std::vector<double> points = read_list();
    coefficients = read_list();
    int inputs = points.size() / POINT_COUNT;
    bool ode = test.rfind("ode", 0) == 0, poly = test == "poly";
    std::vector<double> result(ode ? n * n : inputs), values(n);
    std::vector<double *> rows(n);
    for (int i = 0; i < n && ode; i++) rows[i] = &result[i * n];
    double **identity = myallocI2(n);

    auto call = [&](double *x) {
        double one = 1, value;
        if (!onetape) record(x, inputs, !ode && !poly);
        if (ode) {
            fov_forward(TAG, n, n, n, x, identity, values.data(), rows.data());
        } else if (poly) {
            double direction[2] = {1, 0}, series[2], *in = direction, *out = series;
            hos_forward(TAG, 1, 1, 2, 0, x, &in, &value, &out);
            result[0] = 2 * series[1];
        } else {
            if (onetape) zos_forward(TAG, 1, inputs, 1, x, &value);
            fos_reverse(TAG, 1, inputs, &one, result.data());
        }
    };

    if (onetape) record(points.data(), inputs, false);
    for (long calls = 1;; calls *= 2) {
        auto start = std::chrono::steady_clock::now();
        for (long i = 0; i < calls; i++) call(&points[i % POINT_COUNT * inputs]);
        double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        if (seconds >= minimum) {
            std::printf("%.17g\n", seconds / calls);
            break;
        }
    }
    call(points.data());
    for (double value : result) std::printf("%.17g\n", value);
}
