/** Readers for the files that users bring. */
@NullMarked
package io.tapeline.cli.input;

import org.jspecify.annotations.NullMarked;
