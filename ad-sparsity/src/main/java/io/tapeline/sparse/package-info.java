/**
 * Sparse derivatives of a tape. {@link io.tapeline.sparse.Sparsity} says where the nonzeros can be;
 * {@link io.tapeline.sparse.SparseJacobian} and {@link io.tapeline.sparse.SparseHessian} compute them.
 */
@NullMarked
package io.tapeline.sparse;

import org.jspecify.annotations.NullMarked;
