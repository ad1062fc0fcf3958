// Evaluates a graph file with CppAD, for scripts/check-cppad:
//   cppad_evaluate FILE P... X...
// It prints the values, the Jacobian row by row, and the number of changed comparisons, each on a line.
#include <cppad/cppad.hpp>

#include <cmath>
#include <cstdio>
#include <fstream>
#include <sstream>

using CppAD::vector;

namespace discrete {
double floor(const double& x) { return std::floor(x); }
double ceil(const double& x) { return std::ceil(x); }
double rint(const double& x) { return std::rint(x); }
double stairs(const double& x) { return std::floor(2 * x); }
CPPAD_DISCRETE_FUNCTION(double, floor)
CPPAD_DISCRETE_FUNCTION(double, ceil)
CPPAD_DISCRETE_FUNCTION(double, rint)
CPPAD_DISCRETE_FUNCTION(double, stairs)
}

// With two arguments (a, b) -> (a a, a b), and with one a -> factor a. It has orders 0 and 1.
class Function : public CppAD::atomic_four<double> {
public:
    Function(const std::string& name, double factor) : CppAD::atomic_four<double>(name), factor_(factor) {}

private:
    double factor_;

    bool for_type(size_t, const vector<CppAD::ad_type_enum>& x, vector<CppAD::ad_type_enum>& y) override {
        for (size_t i = 0; i < y.size(); i++) {
            y[i] = std::max(CppAD::constant_enum, std::max(x[0], x[i]));
        }
        return true;
    }

    bool forward(size_t, const vector<bool>& chosen, size_t, size_t highest, const vector<double>& x,
                 vector<double>& y) override {
        size_t q = highest + 1;
        for (size_t i = 0; i < chosen.size(); i++) {
            for (size_t k = 0; k < q; k++) {
                double product = k == 0 ? x[0] * x[i * q] : x[1] * x[i * q] + x[0] * x[i * q + 1];
                y[i * q + k] = chosen.size() == 1 ? factor_ * x[k] : product;
            }
        }
        return highest <= 1;
    }
};

static void print(const vector<double>& numbers) {
    for (size_t i = 0; i < numbers.size(); i++) {
        std::isfinite(numbers[i]) ? std::printf("%.17g ", numbers[i]) : std::printf("NaN ");
    }
    std::printf("\n");
}

int main(int count, char** arguments) {
    Function numeric("numeric", 0), recorded("recorded", 0), twice("twice", 2), tenfold("tenfold", 10);
    CppAD::AD<double> any = 0; // a discrete function is registered by its first call
    discrete::floor(any), discrete::ceil(any), discrete::rint(any), discrete::stairs(any);

    std::stringstream text;
    text << std::ifstream(arguments[1]).rdbuf();
    CppAD::ADFun<double> f;
    f.from_json(text.str());
    f.check_for_nan(false);

    vector<double> p(f.size_dyn_ind()), x(f.Domain());
    if (size_t(count) != 2 + p.size() + x.size()) {
        std::fprintf(stderr, "expected %zu parameters and %zu inputs\n", p.size(), x.size());
        return 2;
    }
    for (size_t j = 0; j < p.size() + x.size(); j++) {
        (j < p.size() ? p[j] : x[j - p.size()]) = std::atof(arguments[2 + j]);
    }
    f.new_dynamic(p);
    print(f.Forward(0, x));
    size_t changed = f.compare_change_number();

    vector<double> jacobian(f.Range() * x.size());
    for (size_t j = 0; j < x.size(); j++) {
        vector<double> direction(x.size());
        for (size_t k = 0; k < x.size(); k++) {
            direction[k] = k == j;
        }
        vector<double> column = f.Forward(1, direction);
        for (size_t i = 0; i < column.size(); i++) {
            jacobian[i * x.size() + j] = column[i];
        }
    }
    print(jacobian);
    std::printf("%zu\n", changed);
}
