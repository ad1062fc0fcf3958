/** Writers for results. */
@NullMarked
package io.tapeline.cli.output;

import org.jspecify.annotations.NullMarked;
