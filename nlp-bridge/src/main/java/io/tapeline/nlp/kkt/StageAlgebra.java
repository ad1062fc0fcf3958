package io.tapeline.nlp.kkt;

import io.tapeline.ad.compile.Port;
import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.transform.Optimizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Records arithmetic on entries of small matrices, leaving out every term with a structural zero. */
final class StageAlgebra {
    static final int ZERO = Integer.MIN_VALUE;

    private final List<Port> ports;
    private final Simplifier builder;

    /** The ports that the routine reads. */
    StageAlgebra(Port... inputs) {
        ports = new ArrayList<>(List.of(inputs));
        builder = new Simplifier(ports.stream().mapToInt(Port::size).sum(), 0, 1024);
    }

    /** The refs of an input port. */
    int[] read(int port) {
        int first = ports.subList(0, port).stream().mapToInt(Port::size).sum();
        return IntStream.range(first, first + ports.get(port).size()).toArray();
    }

    static int[][] zeros(int rows, int columns) {
        int[][] matrix = new int[rows][columns];
        Arrays.stream(matrix).forEach(row -> Arrays.fill(row, ZERO));
        return matrix;
    }

    int constant(double value) {
        return value == 0 ? ZERO : builder.constant(value);
    }

    int reciprocal(int x) {
        return builder.reciprocal(x);
    }

    int times(int x, int y) {
        return x == ZERO || y == ZERO ? ZERO : builder.mul(x, y);
    }

    int plus(int x, int y) {
        return x == ZERO ? y : y == ZERO ? x : builder.add(x, y);
    }

    int minus(int x, int y) {
        return y == ZERO ? x : plus(x, builder.neg(y));
    }

    /** The start plus the sum of x[i] y[i], as far as x goes. */
    int plusDot(int start, int[] x, int[] y) {
        int sum = start;
        for (int i = 0; i < x.length; i++) {
            sum = plus(sum, times(x[i], y[i]));
        }
        return sum;
    }

    Routine finish(List<Port> outputPorts, int[]... outputs) {
        int[] refs = Arrays.stream(outputs)
                .flatMapToInt(Arrays::stream)
                .map(ref -> ref == ZERO ? builder.constant(0) : ref)
                .toArray();
        ports.addAll(outputPorts);
        return new Routine(Optimizer.prune(builder.view(refs)), ports);
    }
}
