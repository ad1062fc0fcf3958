/** Nonlinear programs and their solvers. */
@SuppressWarnings("module") // the module named below is compiled after this one
module io.tapeline.nlp {
    requires transitive io.tapeline.sparse;
    requires ch.randelshofer.fastdoubleparser;
    requires com.sun.jna;

    exports io.tapeline.nlp;
    exports io.tapeline.nlp.ampl;
    exports org.coinor;
    exports io.tapeline.nlp.access to
            io.tapeline.mpc;
    exports io.tapeline.nlp.integration to
            io.tapeline.mpc;

    opens io.tapeline.nlp.ipopt to
            com.sun.jna;
}
