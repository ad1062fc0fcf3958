package io.tapeline.examples;

import static io.tapeline.ad.AdMath.exp;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.math.CommonsMathAdapter;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresProblem;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;

/** The Levenberg-Marquardt optimizer of Commons Math, with exact derivatives from a tape. */
public final class CommonsMathFit {
    private CommonsMathFit() {}

    public static void main(String[] arguments) {
        double[] measured = {4, 2, 1, 0.5}; // at the times 0, 1, 2 and 3
        Tape residuals = Tape.record(
                new double[2],
                x -> IntStream.range(0, measured.length)
                        .mapToObj(t -> x[0].times(exp(x[1].times(-t))).minus(measured[t]))
                        .toArray(Ad[]::new));
        LeastSquaresProblem fit = CommonsMathAdapter.leastSquares(residuals, new double[] {1, 1});
        double[] best =
                new LevenbergMarquardtOptimizer().optimize(fit).getPoint().toArray();
        System.out.println(Arrays.toString(best)); // => [4.0, 0.693147]
    }
}
