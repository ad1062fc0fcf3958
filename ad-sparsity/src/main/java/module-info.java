/** Sparsity patterns, and sparse Jacobians and Hessians. */
module io.tapeline.sparse {
    requires transitive io.tapeline.ad;

    exports io.tapeline.sparse;
}
