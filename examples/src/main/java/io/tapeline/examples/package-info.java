/** The programs of the manual. A comment that starts with {@code =>} gives what its line prints; a test checks it. */
@NullMarked
package io.tapeline.examples;

import org.jspecify.annotations.NullMarked;
