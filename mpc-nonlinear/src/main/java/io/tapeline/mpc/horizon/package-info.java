/**
 * A recorded control model laid over its horizon: the layout of a stage, the bounds, the warm start and the
 * integrators.
 */
@NullMarked
package io.tapeline.mpc.horizon;

import org.jspecify.annotations.NullMarked;
