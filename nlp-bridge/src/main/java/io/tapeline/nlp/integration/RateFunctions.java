package io.tapeline.nlp.integration;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.compile.Port;
import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.SparseEntries;
import io.tapeline.sparse.matrix.Csr;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A rate f(z; p), differentiated and compiled. */
final class RateFunctions {
    // The routines' ports.
    static final int POINT = 0;
    static final int PARAMETERS = 1;
    static final int MULTIPLIERS = 2;
    static final int RATE = 3;
    static final int JACOBIAN = 4;
    static final int HESSIAN = 5;

    /** The last routine writes μᵀf_z to this port, in place of the rate. */
    static final int ADJOINT = RATE;

    final Csr jacobian;

    /** The entries of z that have second derivatives. */
    final int[] curved;

    /** The Hessian of μᵀf, with both triangles, and with a row for each curved entry. */
    final Csr hessian;

    /** For the rate, with its Jacobian, with the Hessian too, and for the adjoint. */
    final List<Routine> routines = new ArrayList<>();

    /** The nodes that give the rate with its Jacobian and its Hessian. */
    final int secondOrderSize;

    RateFunctions(Tape rate) {
        int n = rate.inputCount();
        int m = rate.outputCount();
        Derivatives derivatives = new Derivatives(Tapes.graph(rate), m);
        int[] values = derivatives.outputs;
        SparseEntries slopes = derivatives.jacobian(values, n);
        int weighted = derivatives.weightedSum(i -> true);
        SparseEntries lower = derivatives.hessian(weighted, n);
        jacobian = Csr.ofEntries(m, n, slopes.rows(), slopes.columns());
        Csr triangle = Csr.ofEntries(n, n, lower.rows(), lower.columns());
        Csr full = triangle.symmetric();
        curved = IntStream.range(0, n).filter(i -> full.length(i) > 0).toArray();
        hessian = Csr.ofRows(curved.length, n, i -> full.row(curved[i]));
        int[] curvatures = IntStream.range(0, full.size())
                .map(e -> triangle.indexOf(
                        Math.max(full.rows()[e], full.columns[e]), Math.min(full.rows()[e], full.columns[e])))
                .map(e -> lower.refs()[e])
                .toArray();
        routines.add(new Routine(derivatives.graphOf(values), Port.fixed(n, rate.parameterCount(), m, m)));
        routines.add(new Routine(
                derivatives.graphOf(values, slopes.refs()),
                Port.fixed(n, rate.parameterCount(), m, m, slopes.count())));
        Graph secondOrder = derivatives.graphOf(values, slopes.refs(), curvatures);
        secondOrderSize = secondOrder.size();
        routines.add(new Routine(
                secondOrder, Port.fixed(n, rate.parameterCount(), m, m, slopes.count(), curvatures.length)));
        routines.add(new Routine(
                derivatives.graphOf(derivatives.gradient(weighted, n)), Port.fixed(n, rate.parameterCount(), m, n)));
    }
}
