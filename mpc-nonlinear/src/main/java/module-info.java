/** Model predictive controllers, and a simulation to try them in. */
@SuppressWarnings("requires-automatic") // Commons Math 3 has no module descriptor
module io.tapeline.mpc {
    requires transitive io.tapeline.nlp;
    requires commons.math3;

    exports io.tapeline.mpc;
    exports io.tapeline.mpc.car;
    exports io.tapeline.mpc.kinematic;
    exports io.tapeline.mpc.linear;
    exports io.tapeline.mpc.racing;
    exports io.tapeline.mpc.simulation;
}
