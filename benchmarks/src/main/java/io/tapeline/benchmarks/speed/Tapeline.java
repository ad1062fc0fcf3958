package io.tapeline.benchmarks.speed;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Kernel;
import io.tapeline.ad.Tape;
import io.tapeline.ad.atomic.AdArrays;
import io.tapeline.sparse.Method;
import io.tapeline.sparse.SparseHessian;
import io.tapeline.sparse.SparseJacobian;
import io.tapeline.sparse.Sparsity;
import io.tapeline.sparse.SparsityPattern;
import java.util.Arrays;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tests through Tapeline's public API. */
final class Tapeline implements Contestant {
    private static final double[] ONE = {1};
    private static final double[] ZERO = {0};

    private final Case c;
    private final Set<SpeedOption> options;
    private final @Nullable UnaryOperator<double[]> once;
    private int colourCount;

    Tapeline(Case c, Set<SpeedOption> options) {
        this.c = c;
        this.options = options;
        once = has(SpeedOption.ONETAPE) ? prepare(c.points[0]) : null;
    }

    @Override
    public double[] run(double[] x) {
        return (once == null ? prepare(x) : once).apply(x);
    }

    @Override
    public int colourCount() {
        return colourCount;
    }

    private UnaryOperator<double[]> prepare(double[] at) {
        Algorithms<Ad> algorithms = new Algorithms<>(Arithmetic.AD, c);
        Tape recorded = has(SpeedOption.LOOP)
                ? Tape.record(at, x -> Tape.record(at, algorithms::step).iterate(x, CashKarp.STEPS))
                : Tape.record(at, has(SpeedOption.ATOMIC) ? this::atomicProduct : algorithms::apply);
        Tape tape = has(SpeedOption.OPTIMIZE) ? recorded.optimize() : recorded;
        if (c.test.isSparse()) {
            return c.test == SpeedTest.SPARSE_JACOBIAN || has(SpeedOption.HES2JAC)
                    ? sparseJacobian(tape)
                    : sparseHessian(tape);
        }
        return has(SpeedOption.COMPILE) ? compiled(tape) : swept(tape);
    }

    private Ad[] atomicProduct(Ad[] x) {
        Ad[][] matrix = new Ad[c.size][];
        Arrays.setAll(matrix, i -> Arrays.copyOfRange(x, i * c.size, (i + 1) * c.size));
        return new Ad[] {
            Stream.of(AdArrays.matrixProduct(matrix, matrix))
                    .flatMap(Stream::of)
                    .reduce(Ad::plus)
                    .orElseThrow()
        };
    }

    private UnaryOperator<double[]> compiled(Tape tape) {
        Tape derivative = c.test == SpeedTest.POLY ? tape.hessian() : tape.jacobian();
        Kernel kernel = derivative.compile();
        if (has(SpeedOption.ONETAPE)) {
            kernel.warmUp();
        }
        return into(derivative.outputCount(), kernel::evaluate);
    }

    private UnaryOperator<double[]> swept(Tape tape) {
        Evaluator evaluator = tape.evaluator();
        if (c.test == SpeedTest.POLY) {
            return into(1, (x, y) -> {
                evaluator.forward(0, x, y);
                evaluator.forward(1, ONE, y);
                evaluator.forward(2, ZERO, y);
                y[0] *= 2;
            });
        }
        if (!c.test.isOde()) {
            return into(tape.inputCount(), evaluator::gradient);
        }
        double[][] rows = new double[c.size][c.size];
        return into(c.size * c.size, (x, flat) -> {
            evaluator.jacobian(x, rows);
            for (int i = 0; i < rows.length; i++) {
                System.arraycopy(rows[i], 0, flat, i * rows.length, rows.length);
            }
        });
    }

    private UnaryOperator<double[]> sparseJacobian(Tape tape) {
        Sparsity sparsity = sparsity(has(SpeedOption.HES2JAC) ? tape.gradient() : tape);
        SparseJacobian jacobian = has(SpeedOption.HES2JAC)
                ? SparseJacobian.of(sparsity, method(), lowerTriangle(sparsity.jacobian()))
                : SparseJacobian.of(sparsity, method());
        colourCount = jacobian.colourCount();
        if (has(SpeedOption.ONETAPE)) {
            jacobian.warmUp();
        }
        return into(jacobian.pattern().size(), jacobian::evaluate);
    }

    private UnaryOperator<double[]> sparseHessian(Tape tape) {
        Method method = method() == Method.COLOURED && !has(SpeedOption.SYMMETRIC) ? Method.COLUMNS : method();
        SparseHessian hessian = SparseHessian.of(sparsity(tape), method);
        colourCount = hessian.colourCount();
        if (has(SpeedOption.ONETAPE)) {
            hessian.warmUp();
        }
        return into(hessian.pattern().size(), (x, values) -> hessian.evaluate(x, ONE, values));
    }

    private Sparsity sparsity(Tape tape) {
        Sparsity.Sweep sweep = has(SpeedOption.REVSPARSITY) ? Sparsity.Sweep.REVERSE : Sparsity.Sweep.FORWARD;
        return Sparsity.of(tape)
                .withSweep(has(SpeedOption.SUBSPARSITY) ? Sparsity.Sweep.SUBGRAPH : sweep)
                .withStorage(has(SpeedOption.BOOLSPARSITY) ? Sparsity.Storage.BITS : Sparsity.Storage.INDICES);
    }

    private Method method() {
        return has(SpeedOption.COMPILE)
                ? Method.COMPILED
                : has(SpeedOption.SUBGRAPH) ? Method.SUBGRAPH : Method.COLOURED;
    }

    private boolean has(SpeedOption option) {
        return options.contains(option);
    }

    private static SparsityPattern lowerTriangle(SparsityPattern pattern) {
        int[] rows = pattern.rows();
        int[] columns = pattern.columns();
        int[] lower = IntStream.range(0, rows.length)
                .filter(k -> columns[k] <= rows[k])
                .toArray();
        return SparsityPattern.of(
                pattern.rowCount(),
                pattern.columnCount(),
                Arrays.stream(lower).map(k -> rows[k]).toArray(),
                Arrays.stream(lower).map(k -> columns[k]).toArray());
    }

    private static UnaryOperator<double[]> into(int length, BiConsumer<double[], double[]> fill) {
        double[] result = new double[length];
        return x -> {
            fill.accept(x, result);
            return result;
        };
    }
}
