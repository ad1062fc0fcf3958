/** Dense matrix kernels, and the factorization that is built on them. Internal. */
@NullMarked
package io.tapeline.nlp.dense;

import org.jspecify.annotations.NullMarked;
