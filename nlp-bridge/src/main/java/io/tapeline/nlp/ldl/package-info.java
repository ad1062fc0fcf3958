/** Sparse LDLᵀ factorization of symmetric indefinite matrices, by the multifrontal method. Internal. */
@NullMarked
package io.tapeline.nlp.ldl;

import org.jspecify.annotations.NullMarked;
