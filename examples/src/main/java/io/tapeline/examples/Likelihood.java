package io.tapeline.examples;

import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.logSigmoid;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import java.util.Arrays;

/** The loss of a classifier, its curvature along a direction, and its derivatives by the data. */
public final class Likelihood {
    private Likelihood() {}

    public static void main(String[] arguments) {
        // The cross-entropy of the weights w on one example, whose features are the dynamic parameters.
        Tape loss = Tape.recordScalar(new double[2], new double[] {1, 2}, (w, features) -> {
            Ad score = dot(w, features);
            return logSigmoid(score).unaryMinus();
        });
        double[] farOff = {-1000, 0};
        System.out.println(Arrays.toString(loss.evaluator().gradient(farOff))); // => [-1.0, -2.0]

        double[] v = {1, 0};
        double[] product = loss.evaluator().hessianVectorProduct(new double[2], new double[] {1}, v);
        System.out.println(Arrays.toString(product)); // => [0.25, 0.5]

        double[] weightsAndFeatures = {2, -1, 1, 2};
        double[] byBoth = loss.parametersAsInputs().evaluator().gradient(weightsAndFeatures);
        System.out.println(Arrays.toString(byBoth)); // => [-0.5, -1.0, -1.0, 0.5]
    }
}
