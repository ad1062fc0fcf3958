/** The laps of a sweep, wherever they run, and their ranking. */
@NullMarked
package io.tapeline.cli.sweep;

import org.jspecify.annotations.NullMarked;
