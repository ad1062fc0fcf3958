package io.tapeline.ad.sweep;

import io.tapeline.ad.op.Op;

/** The operators that hot loops treat inline, as constants that the JIT folds. */
final class InlineOpcodes {
    static final byte ADD = Op.ADD.code();
    static final byte SUB = Op.SUB.code();
    static final byte MUL = Op.MUL.code();
    static final byte DIV = Op.DIV.code();
    static final byte NEG = Op.NEG.code();
    static final byte ABS = Op.ABS.code();
    static final byte LESS = Op.LESS.code();
    static final byte CHECK = Op.CHECK.code();
    static final byte SUM = Op.SUM.code();

    private InlineOpcodes() {}
}
