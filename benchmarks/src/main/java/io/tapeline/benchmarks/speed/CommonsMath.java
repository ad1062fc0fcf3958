package io.tapeline.benchmarks.speed;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;
import org.apache.commons.math3.analysis.differentiation.SparseGradient;

/** Commons Math has forward mode only. A sparse first derivative takes its sparse numbers; the rest, its dense ones. */
final class CommonsMath implements Contestant {
    private final Case c;

    CommonsMath(Case c) {
        this.c = c;
    }

    @Override
    public double[] run(double[] x) {
        if (c.test == SpeedTest.POLY || c.test == SpeedTest.DET_MINOR || c.test.isOde()) {
            int order = c.test == SpeedTest.POLY ? 2 : 1;
            DerivativeStructure[] inputs = new DerivativeStructure[x.length];
            Arrays.setAll(inputs, j -> new DerivativeStructure(x.length, order, j, x[j]));
            return Arrays.stream(new Algorithms<>(Arithmetic.of(inputs[0].getField()), c).apply(inputs))
                    .flatMapToDouble(y -> Arrays.stream(y.getAllDerivatives()).skip(order))
                    .toArray();
        }
        SparseGradient[] inputs = new SparseGradient[x.length];
        Arrays.setAll(inputs, j -> SparseGradient.createVariable(j, x[j]));
        SparseGradient[] y = new Algorithms<>(Arithmetic.of(inputs[0].getField()), c).apply(inputs);
        return IntStream.range(0, y.length)
                .boxed()
                .flatMapToDouble(i -> (c.test.isSparse() ? Arrays.stream(c.terms[i]) : IntStream.range(0, x.length))
                        .mapToDouble(y[i]::getDerivative))
                .toArray();
    }
}
