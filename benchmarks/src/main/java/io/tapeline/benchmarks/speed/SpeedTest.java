package io.tapeline.benchmarks.speed;

import java.util.Locale;

/** The tests and their sizes. */
public enum SpeedTest {
    /** The gradient of a determinant, by minors. */
    DET_MINOR(4, 5, 6, 7, 8),
    /** The same by LU with complete pivoting, which must be recorded anew each time. */
    DET_LU(1, 21, 41, 61, 81),
    /** The gradient of the sum of the entries of X·X. */
    MAT_MUL(1, 21, 41, 61, 81),
    /** The second derivative of a polynomial. */
    POLY(1, 21, 41, 61, 81),
    /** The Jacobian of ten steps of y_k' = y_(k−1). It is linear, so an optimizer can fold it away. */
    ODE(1, 21, 41, 61, 81),
    /** Its twin y_k' = −y_k² / y_(k−1), whose reciprocals follow the linear equation. */
    ODE_NONLINEAR(1, 21, 41, 61, 81),
    /** f_i = Σ exp(x_j² / 2), over up to five j for each of 2n rows. */
    SPARSE_JACOBIAN(250, 1000, 2250, 4000, 6250),
    /** Σ exp(x_i x_j), over up to five j for each i. */
    SPARSE_HESSIAN(250, 1000, 2250, 4000, 6250);

    @SuppressWarnings("ImmutableEnumChecker") // never changed
    private final int[] sizes;

    SpeedTest(int... sizes) {
        this.sizes = sizes;
    }

    int[] sizes() {
        return sizes.clone();
    }

    int middleSize() {
        return sizes[sizes.length / 2];
    }

    boolean isSparse() {
        return this == SPARSE_JACOBIAN || this == SPARSE_HESSIAN;
    }

    boolean isOde() {
        return this == ODE || this == ODE_NONLINEAR;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
