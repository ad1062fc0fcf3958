package io.tapeline.ad;

import static io.tapeline.ad.Numbers.assertClose;

import org.junit.jupiter.api.Test;

/** Set {@code -Dtapeline.programs=100000} for the long run. */
class RandomProgramTest {
    private static final double TOLERANCE = 1e-9;

    @Test
    void everyModeAgreesWithCommonsMath() {
        for (long seed = 0; seed < Integer.getInteger("tapeline.programs", 1500); seed++) {
            RandomProgram program = new RandomProgram(seed);
            Tape tape = program.tape;
            double[] weights = program.point(tape.outputCount());
            weights[0] *= seed % 2;
            for (Mode mode : Mode.values()) {
                String what = mode + ", seed " + seed;
                assertClose(what, mode.value(tape, program.x, program.p), program.value(), TOLERANCE);
                assertClose(what, mode.jacobian(tape, program.x, program.p), program.jacobian(), TOLERANCE);
                assertClose(
                        what, mode.hessian(tape, program.x, program.p, weights), program.hessian(weights), TOLERANCE);
            }
        }
    }
}
