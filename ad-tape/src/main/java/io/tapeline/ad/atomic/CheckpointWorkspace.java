package io.tapeline.ad.atomic;

import io.tapeline.ad.Kernel;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.sweep.Sweeps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thread's sweeps over a checkpoint's tape. A call may ask for only the first of its outputs. */
final class CheckpointWorkspace {
    private final Tape tape;
    private final Graph graph;
    private final Sweeps sweeps;
    private final double[] outputs;
    private @Nullable Kernel kernel;
    // By the number of orders, laid out for Sweeps.reverse.
    private final List<double[]> flatWeights = new ArrayList<>();
    private final List<double[]> flatPartials = new ArrayList<>();

    CheckpointWorkspace(Tape tape) {
        this.tape = tape;
        graph = Tapes.graph(tape);
        sweeps = new Sweeps(graph, new double[0]);
        sweeps.point().keepComputedZeros();
        outputs = new double[tape.outputCount()];
    }

    /** Recording makes one call with each work space, which would not pay for a kernel. */
    void value(double[] x, double[] y) {
        if (kernel == null && sweeps.storedOrders() > 0) {
            kernel = tape.compile();
        }
        if (kernel == null) {
            sweeps.moveTo(x);
            for (int i = 0; i < outputs.length; i++) {
                outputs[i] = sweeps.value(graph.output(i));
            }
        } else {
            kernel.evaluate(x, outputs);
        }
        System.arraycopy(outputs, 0, y, 0, y.length);
    }

    void forward(int order, double[][] x, double[] y) {
        sweep(order + 1, x);
        System.arraycopy(outputs, 0, y, 0, y.length);
    }

    void reverse(int q, double[][] x, double[][] weights, double[][] partials) {
        sweep(q, x);
        while (flatWeights.size() <= q) {
            flatPartials.add(new double[flatWeights.size() * tape.inputCount()]);
            flatWeights.add(new double[flatWeights.size() * tape.outputCount()]);
        }
        double[] w = flatWeights.get(q);
        double[] p = flatPartials.get(q);
        Arrays.fill(w, -0.0);
        for (int k = 0; k < q; k++) {
            for (int i = 0; i < weights[k].length; i++) {
                w[i * q + k] = weights[k][i];
            }
        }
        if (q == 1) {
            sweeps.gradient(w, p);
        } else {
            sweeps.reverse(q, w, p);
        }
        for (int k = 0; k < q; k++) {
            for (int j = 0; j < partials[k].length; j++) {
                partials[k][j] = p[j * q + k];
            }
        }
    }

    private void sweep(int orders, double[][] x) {
        sweeps.moveTo(x[0]);
        for (int k = 1; k < orders; k++) {
            sweeps.forward(0, k, x[k], outputs);
        }
    }
}
