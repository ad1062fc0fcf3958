/** AMPL's {@code .nl} and {@code .sol} files. The way in is {@link io.tapeline.nlp.ampl.NlFile}. */
@NullMarked
package io.tapeline.nlp.ampl;

import org.jspecify.annotations.NullMarked;
