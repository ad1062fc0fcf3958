/**
 * Sparsity patterns, sparse Jacobians and sparse Hessians of a {@link io.tapeline.ad.Tape}.
 *
 * <p>Start with {@link io.tapeline.sparse.SparseJacobian} or {@link io.tapeline.sparse.SparseHessian}. Each is prepared
 * once and then evaluated at many points, and gives a {@link io.tapeline.sparse.SparseMatrix} or fills your array.
 * {@link io.tapeline.sparse.Sparsity} finds just the {@link io.tapeline.sparse.SparsityPattern}, and restricts a
 * derivative to some of the inputs or outputs. Rows, columns and entries are numbered from 0.
 */
@NullMarked
package io.tapeline.sparse;

import org.jspecify.annotations.NullMarked;
