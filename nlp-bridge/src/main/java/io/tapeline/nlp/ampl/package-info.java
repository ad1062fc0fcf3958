/**
 * Reads models from AMPL's {@code .nl} files, which AMPL, Pyomo and JuMP write, and formats results as {@code .sol}
 * files. Start from {@link io.tapeline.nlp.ampl.NlFile#read}, which gives a problem and an instance for the solvers of
 * {@link io.tapeline.nlp}.
 */
@NullMarked
package io.tapeline.nlp.ampl;

import org.jspecify.annotations.NullMarked;
