package io.tapeline.ad.atomic;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Atomic;
import io.tapeline.ad.AtomicCall;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

/** A piecewise constant function, such as a table lookup. It is run at every evaluation, and its derivatives are 0. */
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

    /** The name is for listings and graph files. Threads may run the rule at once. */
    public static Discrete of(String name, Rule rule) {
        return new Discrete(name, rule);
    }

    /** Records a call. */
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
