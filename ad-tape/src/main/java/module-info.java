/** Recording, derivatives, the optimizer and the bytecode compiler. */
@SuppressWarnings("module") // the modules named below are compiled after this one
module io.tapeline.ad {
    requires transitive org.jspecify;
    requires org.apache.commons.numbers.gamma;
    requires org.objectweb.asm;

    exports io.tapeline.ad;
    exports io.tapeline.ad.access to
            io.tapeline.sparse,
            io.tapeline.nlp;
    exports io.tapeline.ad.compile to
            io.tapeline.sparse,
            io.tapeline.nlp;
    exports io.tapeline.ad.graph to
            io.tapeline.sparse,
            io.tapeline.nlp;
    exports io.tapeline.ad.op to
            io.tapeline.sparse,
            io.tapeline.nlp;
    exports io.tapeline.ad.transform to
            io.tapeline.sparse,
            io.tapeline.nlp;
}
