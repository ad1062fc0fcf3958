/** Wrappers that turn one model into another: scaling, slacks, restoration and L-BFGS. Internal. */
@NullMarked
package io.tapeline.nlp.reformulation;

import org.jspecify.annotations.NullMarked;
