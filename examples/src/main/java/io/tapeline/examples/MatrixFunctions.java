package io.tapeline.examples;

import static io.tapeline.ad.AdMath.dot;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.atomic.AdArrays;
import io.tapeline.ad.math.Cholesky;
import java.util.Arrays;

/** The determinant of a singular matrix, and the log-density of a normal distribution. */
public final class MatrixFunctions {
    private MatrixFunctions() {}

    public static void main(String[] arguments) {
        Tape determinant = Tape.recordScalar(new double[4], a -> {
            Ad[][] matrix = {{a[0], a[1]}, {a[2], a[3]}};
            return AdArrays.determinant(matrix);
        });
        double[] cofactors = determinant.evaluator().gradient(new double[] {1, 2, 2, 4});
        System.out.println(Arrays.toString(cofactors)); // => [4.0, -2.0, -2.0, 1.0]

        // The log-density of a sample, up to a constant, as a function of the correlation r.
        Ad one = Ad.constant(1);
        Ad[] sample = Ad.constants(1, 2);
        Tape density = Tape.recordScalar(new double[1], r -> {
            Cholesky covariance = Cholesky.of(new Ad[][] {{one, r[0]}, {r[0], one}});
            Ad distance = dot(sample, covariance.solve(sample));
            return distance.plus(covariance.logDeterminant()).times(-0.5);
        });
        System.out.println(density.evaluator().gradient(new double[] {0})[0]); // => 2.0
    }
}
