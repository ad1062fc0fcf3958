/** Lets the commands treat every kind of vehicle alike. */
@NullMarked
package io.tapeline.cli.vehicle;

import org.jspecify.annotations.NullMarked;
