/** Nonlinear programs and their solvers. */
module io.tapeline.nlp {
    requires transitive io.tapeline.sparse;
    requires com.sun.jna;

    exports io.tapeline.nlp;
    exports io.tapeline.nlp.ampl;
    exports org.coinor;

    opens io.tapeline.nlp.ipopt to
            com.sun.jna;
}
