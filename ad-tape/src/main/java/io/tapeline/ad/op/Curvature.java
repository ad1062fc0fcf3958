package io.tapeline.ad.op;

import java.util.Arrays;

/** Which second derivatives an operator has. It is read off the derivative rules, so it cannot disagree with them. */
public final class Curvature implements RuleArithmetic {
    private static final int[][] MASKS =
            Arrays.stream(Op.values()).map(Curvature::masks).toArray(int[][]::new);

    private Curvature() {}

    /** Whether the partial by one operand has a slope by another. Both are 0 or 1. */
    public static boolean couples(Op op, int operand, int other) {
        return (MASKS[op.code()][operand] >> other & 1) != 0;
    }

    /** A term is the set of operands that it has a slope by, as bits. */
    private static int[] masks(Op op) {
        if (op == Op.GATED_MUL) {
            return masks(Op.MUL);
        }
        int count = op.shape() == Op.Shape.UNARY ? 1 : op.shape() == Op.Shape.BINARY ? 2 : 0;
        int[] masks = new int[2];
        for (int i = 0; count > 0 && i < op.slopeCount(count); i++) {
            Curvature t = new Curvature();
            masks[i] = op.partial(t, i, 1, count, 1 | count) | op.commonFactor(t, 1, count, 1 | count);
        }
        return masks;
    }

    @Override
    public int constant(double value) {
        return 0;
    }

    @Override
    public int apply(Op op, int x, int y) {
        return op.slopeCount(2) == 0 ? 0 : x | y;
    }

    @Override
    public int apply(Op op, int x, int y, int control) {
        return x | y;
    }
}
