/** The {@code tapeline} command. Its flags and outputs are the interface; its classes are not. */
@NullMarked
package io.tapeline.cli;

import org.jspecify.annotations.NullMarked;
