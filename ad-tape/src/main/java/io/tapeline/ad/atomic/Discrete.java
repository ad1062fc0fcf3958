package io.tapeline.ad.atomic;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Atomic;
import io.tapeline.ad.AtomicCall;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

/**
 * A piecewise constant function of one number, computed by Java code. The code is run at every evaluation, and all its
 * derivatives are taken as 0.
 *
 * <pre>{@code
 * Discrete tariff = Discrete.of("tariff", hour -> hour < 6 ? 0.1 : 0.3);
 * Tape cost = Tape.recordScalar(new double[2], x -> tariff.apply(x[0]).times(x[1]));
 * double[] gradient = cost.evaluator().gradient(new double[] {12, 5}); // [0.0, 0.3]
 * }</pre>
 *
 * <p>It is immutable, and can be shared by threads if its rule can.
 */
public final class Discrete implements Atomic, Serializable {
    private static final long serialVersionUID = 1;

    private final String name;
    private final Rule rule;

    /** A function of one number. It is serializable, so that tapes which use it can be. */
    @FunctionalInterface
    public interface Rule extends DoubleUnaryOperator, Serializable {}

    private Discrete(String name, Rule rule) {
        this.name = name;
        this.rule = rule;
    }

    /**
     * Creates a discrete function from a rule.
     *
     * @param name the name in listings and graph files
     * @param rule must give equal results for equal arguments; several threads may run it at once
     */
    public static Discrete of(String name, Rule rule) {
        return new Discrete(name, rule);
    }

    /** Records a call at x, and returns its result, whose derivatives are 0. */
    public Ad apply(Ad x) {
        return apply(1, x)[0];
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void value(AtomicCall call, double[] x, double[] y) {
        y[0] = rule.applyAsDouble(x[0]);
    }

    @Override
    public int[][] dependencies(AtomicCall call) {
        if (call.argumentCount() != 1 || call.resultCount() != 1) {
            throw new IllegalArgumentException(
                    "the discrete function \"" + name + "\" has one argument and one result");
        }
        return new int[][] {{0}};
    }

    @Override
    public int[][] jacobianSparsity(AtomicCall call) {
        return new int[][] {{}};
    }
}
