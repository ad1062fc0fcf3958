package io.tapeline.ad;

import java.util.Arrays;

/** Each kind of loop, as one operation and as the Java loop that it stands for. The outputs are flattened. */
enum LoopForm {
    SUM,
    MAP,
    ITERATE,
    SCAN;

    boolean carries() {
        return this == ITERATE || this == SCAN;
    }

    /** The dynamic parameters of a step are p and then the row, and those of a term just the row. */
    Ad[] looped(Tape body, Ad[] x, Ad[] p, double[][] rows) {
        return switch (this) {
            case SUM -> body.sumOver(x, rows);
            case MAP -> flat(body.mapOver(x, rows));
            case ITERATE -> body.iterate(x, p, rows.length);
            case SCAN -> flat(body.scan(x, p, rows));
        };
    }

    Ad[] unrolled(Tape body, Ad[] x, Ad[] p, double[][] rows) {
        Ad[] state = x;
        Ad[] sums = Ad.constants(new double[body.outputCount()]);
        Ad[][] kept = new Ad[rows.length][];
        for (int r = 0; r < rows.length; r++) {
            Ad[] y = body.apply(state, flat(p, Ad.constants(rows[r])));
            Arrays.setAll(sums, i -> sums[i].plus(y[i]));
            kept[r] = y;
            state = carries() ? y : x;
        }
        return this == SUM ? sums : this == ITERATE ? state : flat(kept);
    }

    /** How many of a body's dynamic parameters are p, given a wish. */
    int sharedCount(Tape body, int wish) {
        return this == ITERATE ? body.parameterCount() : this == SCAN ? Math.min(wish, body.parameterCount()) : 0;
    }

    static Ad[] flat(Ad[]... rows) {
        return Arrays.stream(rows).flatMap(Arrays::stream).toArray(Ad[]::new);
    }
}
