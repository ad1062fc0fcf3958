/** Solvers of the KKT system, which gives the Newton step. Internal. */
@NullMarked
package io.tapeline.nlp.kkt;

import org.jspecify.annotations.NullMarked;
