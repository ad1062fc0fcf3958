/** The parts of batches and multi-start: threads, start points and the comparison of minima. */
@NullMarked
package io.tapeline.nlp.batch;

import org.jspecify.annotations.NullMarked;
