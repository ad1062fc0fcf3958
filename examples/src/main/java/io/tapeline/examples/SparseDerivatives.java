package io.tapeline.examples;

import static io.tapeline.ad.AdMath.exp;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.sparse.SparseHessian;
import io.tapeline.sparse.SparseJacobian;
import java.util.Arrays;

/** A sparse Jacobian and Hessian. */
public final class SparseDerivatives {
    private SparseDerivatives() {}

    public static void main(String[] arguments) {
        Tape f = Tape.record(new double[3], x -> new Ad[] {x[0].times(x[1]), exp(x[2])});
        double[] x = {2, 3, 0};

        SparseJacobian jacobian = SparseJacobian.of(f);
        System.out.println(jacobian.pattern()); // => 2 by 3 {(0,0) (0,1) (1,2)}
        System.out.println(Arrays.toString(jacobian.evaluate(x))); // => [3.0, 2.0, 1.0]

        SparseHessian hessian = SparseHessian.of(f);
        System.out.println(hessian.pattern()); // => 3 by 3 {(1,0) (2,2)}
        System.out.println(Arrays.toString(hessian.evaluate(x, new double[] {1, 5}))); // => [1.0, 5.0]
    }
}
