/** Algorithms on tapes: linear solves that pivot, reduced objectives, and the bridge to Commons Math. */
@NullMarked
package io.tapeline.ad.math;

import org.jspecify.annotations.NullMarked;
