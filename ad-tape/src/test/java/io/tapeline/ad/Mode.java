package io.tapeline.ad;

import java.util.Arrays;

/** Every way to get values, Jacobians and Hessians from a tape. They must all agree. */
enum Mode {
    PLAIN,
    OPTIMIZED {
        @Override
        Tape prepare(Tape tape) {
            return tape.optimize().optimize();
        }
    },
    REPLAYED {
        @Override
        Tape prepare(Tape tape) {
            return Tape.record(new double[tape.inputCount()], tape.parameters(), tape::apply);
        }
    },
    /** First derivatives by forward sweeps alone. */
    FORWARD {
        @Override
        double[] jacobian(Tape tape, double[] x, double[] p) {
            Evaluator evaluator = evaluator(tape, p);
            double[] jacobian = new double[tape.outputCount() * x.length];
            evaluator.forward(0, x);
            for (int j = 0; j < x.length; j++) {
                double[] direction = new double[x.length];
                direction[j] = 1;
                double[] column = evaluator.forward(1, direction);
                for (int i = 0; i < column.length; i++) {
                    jacobian[i * x.length + j] = column[i];
                }
            }
            return jacobian;
        }
    },
    DERIVATIVE_TAPE,
    COMPILED {
        @Override
        double[] value(Tape tape, double[] x, double[] p) {
            Kernel kernel = compiled(tape);
            kernel.setParameters(p);
            return kernel.evaluate(x);
        }
    };

    static Kernel compiled(Tape tape) {
        tape.routine().compileNow();
        return tape.compile();
    }

    Tape prepare(Tape tape) {
        return tape;
    }

    Evaluator evaluator(Tape tape, double[] p) {
        Evaluator evaluator = prepare(tape).evaluator();
        evaluator.setParameters(p);
        return evaluator;
    }

    double[] value(Tape tape, double[] x, double[] p) {
        return evaluator(tape, p).value(x);
    }

    /** Row by row. */
    double[] jacobian(Tape tape, double[] x, double[] p) {
        return isSymbolic()
                ? value(tape.jacobian(), x, p)
                : flat(evaluator(tape, p).jacobian(x));
    }

    double[] hessian(Tape tape, double[] x, double[] p, double[] weights) {
        if (!isSymbolic()) {
            return flat(evaluator(tape, p).hessian(x, weights));
        }
        return value(tape.weightedSum().hessian(), x, flat(new double[][] {p, weights}));
    }

    double[] value(Tape tape, double... x) {
        return value(tape, x, tape.parameters());
    }

    double[] jacobian(Tape tape, double... x) {
        return jacobian(tape, x, tape.parameters());
    }

    /** Of a tape with one output. */
    double[] hessian(Tape tape, double... x) {
        return hessian(tape, x, tape.parameters(), new double[] {1});
    }

    private boolean isSymbolic() {
        return this == DERIVATIVE_TAPE || this == COMPILED;
    }

    static double[] flat(double[][] rows) {
        return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    }
}
