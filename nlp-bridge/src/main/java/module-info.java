/**
 * Nonlinear programs and their solvers. Start from {@link io.tapeline.nlp.Problem}. The package
 * {@code io.tapeline.nlp.ampl} reads AMPL models, and {@code org.coinor} runs programs that were written for jipopt.
 */
// The module named below is compiled after this one, and Commons Math 3 has no module descriptor.
@SuppressWarnings({"module", "requires-automatic"})
module io.tapeline.nlp {
    requires transitive io.tapeline.sparse;
    requires ch.randelshofer.fastdoubleparser;
    requires com.sun.jna;
    requires commons.math3;

    exports io.tapeline.nlp;
    exports io.tapeline.nlp.ampl;
    exports org.coinor;
    exports io.tapeline.nlp.access to
            io.tapeline.mpc;
    exports io.tapeline.nlp.integration to
            io.tapeline.mpc;
    exports io.tapeline.nlp.sqp to
            io.tapeline.mpc;

    opens io.tapeline.nlp.ipopt to
            com.sun.jna;
}
