package io.tapeline.ad;

import io.tapeline.ad.atomic.Checkpoint;
import io.tapeline.ad.file.GraphFile;
import io.tapeline.ad.file.GraphFormatException;
import java.util.Arrays;
import java.util.stream.IntStream;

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
    WITHOUT_SKIPS_AND_SUMS {
        @Override
        Tape prepare(Tape tape) {
            return tape.optimize()
                    .optimize(OptimizerOptions.defaults().withSkips(false).withSums(false));
        }
    },
    CHECKPOINT {
        @Override
        Tape prepare(Tape tape) {
            return Tape.record(new double[tape.inputCount()], tape.parameters(), Checkpoint.of("all", tape)::apply);
        }
    },
    FILE {
        @Override
        Tape prepare(Tape tape) {
            return throughFile(tape.optimize(), GraphFile.Dialect.EXACT);
        }
    },
    /** First derivatives by forward sweeps alone. */
    FORWARD {
        @Override
        double[] jacobian(Tape tape, double[] x, double[] p) {
            Evaluator evaluator = evaluator(tape, p);
            evaluator.forward(0, x);
            double[][] directions = new double[x.length][x.length];
            IntStream.range(0, x.length).forEach(j -> directions[j][j] = 1);
            double[][] columns = evaluator.forwardDirections(1, directions);
            return IntStream.range(0, tape.outputCount() * x.length)
                    .mapToDouble(e -> columns[e % x.length][e / x.length])
                    .toArray();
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

    static Tape throughFile(Tape tape, GraphFile.Dialect dialect) {
        try {
            return GraphFile.parse(
                    GraphFile.format(tape, dialect), Products.NUMERIC, Products.RECORDED, Products.STAIRS);
        } catch (GraphFormatException e) {
            throw new AssertionError(tape.listing(), e);
        }
    }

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
