/** Sparsity patterns, and sparse Jacobians and Hessians. */
@SuppressWarnings("module") // the module named below is compiled after this one
module io.tapeline.sparse {
    requires transitive io.tapeline.ad;

    exports io.tapeline.sparse;
    exports io.tapeline.sparse.matrix to
            io.tapeline.nlp;
}
