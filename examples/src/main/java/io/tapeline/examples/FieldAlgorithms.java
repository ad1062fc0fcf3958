package io.tapeline.examples;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.math.AdElement;
import org.apache.commons.math3.linear.FieldLUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/** Records an algorithm of Commons Math. */
public final class FieldAlgorithms {
    private FieldAlgorithms() {}

    public static void main(String[] arguments) {
        Tape determinant = Tape.record(new double[] {1, 2, 3, 4}, a -> {
            AdElement[][] rows = {{AdElement.of(a[0]), AdElement.of(a[1])}, {AdElement.of(a[2]), AdElement.of(a[3])}};
            FieldLUDecomposition<AdElement> lu = new FieldLUDecomposition<>(MatrixUtils.createFieldMatrix(rows));
            return new Ad[] {lu.getDeterminant().ad()};
        });
        System.out.println(determinant.evaluator().gradient(new double[] {2, 3, 5, 7})[0]); // => 7.0
    }
}
