package io.tapeline.examples;

import static io.tapeline.ad.AdMath.exp;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.sparse.Method;
import io.tapeline.sparse.SparseHessian;
import io.tapeline.sparse.SparseJacobian;
import io.tapeline.sparse.Sparsity;

/** A sparse Jacobian and Hessian. */
public final class SparseDerivatives {
    private SparseDerivatives() {}

    public static void main(String[] arguments) {
        Tape f = Tape.record(new double[3], x -> new Ad[] {x[0].times(x[1]), exp(x[2])});
        double[] x = {2, 3, 0};

        SparseJacobian jacobian = SparseJacobian.of(f);
        System.out.println(jacobian.evaluate(x)); // => 2 by 3 {(0,0) (0,1) (1,2)} [3.0, 2.0, 1.0]

        SparseHessian hessian = SparseHessian.of(Sparsity.of(f), Method.COLOURED);
        System.out.println(hessian.evaluate(x, new double[] {1, 5})); // => 3 by 3 {(1,0) (2,2)} [1.0, 5.0]
        System.out.println(hessian.colourCount()); // => 2

        System.out.println(Sparsity.of(f).withOutputs(0).hessian()); // => 3 by 3 {(0,1) (1,0)}
    }
}
