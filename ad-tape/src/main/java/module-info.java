/** Recording, derivatives, the optimizer and the bytecode compiler. */
// The modules named below are compiled after this one, and Commons Math 3 has no module descriptor.
@SuppressWarnings({"module", "requires-automatic", "requires-transitive-automatic"})
module io.tapeline.ad {
    requires transitive org.jspecify;
    requires transitive commons.math3;
    requires org.apache.commons.numbers.gamma;
    requires org.objectweb.asm;

    exports io.tapeline.ad;
    exports io.tapeline.ad.atomic;
    exports io.tapeline.ad.file;
    exports io.tapeline.ad.math;
    exports io.tapeline.ad.access to
            io.tapeline.sparse,
            io.tapeline.nlp;
    exports io.tapeline.ad.compile to
            io.tapeline.sparse,
            io.tapeline.nlp;
    exports io.tapeline.ad.graph to
            io.tapeline.sparse,
            io.tapeline.nlp;
    exports io.tapeline.ad.loop to
            io.tapeline.nlp;
    exports io.tapeline.ad.op to
            io.tapeline.sparse,
            io.tapeline.nlp;
    exports io.tapeline.ad.support to
            io.tapeline.nlp,
            io.tapeline.mpc;
    exports io.tapeline.ad.sweep to
            io.tapeline.sparse,
            io.tapeline.nlp;
    exports io.tapeline.ad.transform to
            io.tapeline.sparse,
            io.tapeline.nlp;
}
