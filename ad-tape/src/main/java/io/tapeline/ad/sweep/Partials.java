package io.tapeline.ad.sweep;

import io.tapeline.ad.op.Op;
import io.tapeline.ad.op.RuleArithmetic;

/** Runs an operator's derivative rule on numbers. */
final class Partials implements RuleArithmetic {
    /** Room for the operands and every term of the longest rule. */
    private final double[] terms = new double[48];

    private int count;

    double of(Op op, int operand, double x, double y, double z) {
        count = 0;
        return terms[op.partial(this, operand, constant(x), constant(y), constant(z))];
    }

    double commonFactor(Op op, double x, double y, double z) {
        count = 0;
        return terms[op.commonFactor(this, constant(x), constant(y), constant(z))];
    }

    @Override
    public boolean mayBe(int condition, boolean outcome) {
        return (terms[condition] != 0) == outcome;
    }

    @Override
    public int constant(double value) {
        terms[count] = value;
        return count++;
    }

    @Override
    public int apply(Op op, int x, int y) {
        return constant(op.value(terms[x], terms[y]));
    }

    @Override
    public int apply(Op op, int x, int y, int control) {
        return constant(op.value(terms[x], terms[y], terms[control]));
    }
}
