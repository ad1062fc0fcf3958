package io.tapeline.benchmarks.ocp;

import java.util.Locale;
import java.util.function.Supplier;

/** The control problems, each with the summed cost of its closed loop from CasADi and Ipopt at a tight tolerance. */
enum ControlSuite {
    CARTPOLE(() -> TrackingProblems.cartPole(1, 0.5, 0, 0), 852.249924682206),
    QUADROTOR(() -> TrackingProblems.quadrotor(2, -1, 1), 774.8838675145458),
    CHAIN3(() -> TrackingProblems.chain(3), 44.52844277344911),
    CHAIN5(() -> TrackingProblems.chain(5), 282.85753233725967),
    CHAIN9(() -> TrackingProblems.chain(9), 2918.980767011334),
    PENDULUMS(() -> TrackingProblems.pendulums(12), 152.19440797231258),
    CARTPOLE_LIMITS(LimitedProblems::cartPole, 2384.0169805311652),
    RACECAR(LimitedProblems::raceCar, 276.7593144784012),
    QUADROTOR_OBSTACLES(LimitedProblems::quadrotor, 3057.22104515036),
    CHAIN3_FLOOR(() -> LimitedProblems.chain(3, -0.6), 247.97972853692417),
    CHAIN5_FLOOR(() -> LimitedProblems.chain(5, -1.4), 1464.0473700865134),
    CRANE(LimitedProblems::crane, 41.536230419017286),
    TANKS(LimitedProblems::tanks, 933.0545898666612);

    @SuppressWarnings("ImmutableEnumChecker") // each call makes a new problem
    final Supplier<ControlProblem> problem;

    final double loopCost;

    ControlSuite(Supplier<ControlProblem> problem, double loopCost) {
        this.problem = problem;
        this.loopCost = loopCost;
    }

    static ControlSuite named(String name) {
        return valueOf(name.toUpperCase(Locale.ROOT));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
