package io.tapeline.mpc.horizon;

import io.tapeline.ad.Kernel;
import io.tapeline.ad.Tape;
import io.tapeline.nlp.integration.ContinuousDynamics;
import io.tapeline.nlp.integration.RungeKuttaLoop;
import java.util.function.Supplier;

/** One thread's simulation of a model's own states over one step. */
public interface StepFunction {
    /** From a stage's variables, and (parameters, time step, stage parameters). */
    void advance(double[] stage, double[] parameters, double[] next);

    /** The step of {@link #advance} as a tape. */
    Tape tape();

    /** Returns once it runs at full speed, unless warming the solver sees to that. */
    default void warmUp() {}

    static Supplier<StepFunction> looped(ContinuousDynamics dynamics) {
        return () -> new StepFunction() {
            private final RungeKuttaLoop loop = dynamics.newLoop();

            @Override
            public void advance(double[] stage, double[] parameters, double[] next) {
                loop.advance(stage, parameters, next);
            }

            @Override
            public Tape tape() {
                return dynamics.unrolled();
            }
        };
    }

    static Supplier<StepFunction> unrolled(Tape step) {
        return () -> new StepFunction() {
            private final Kernel kernel = step.compile();

            @Override
            public void advance(double[] stage, double[] parameters, double[] next) {
                kernel.setParameters(parameters);
                kernel.evaluate(stage, next);
            }

            @Override
            public Tape tape() {
                return step;
            }

            @Override
            public void warmUp() {
                kernel.warmUp();
            }
        };
    }
}
