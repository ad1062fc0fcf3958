/** The commands and their options. */
@NullMarked
package io.tapeline.cli.command;

import org.jspecify.annotations.NullMarked;
