/** Live links to other programs: the Udacity simulator, and JSON lines. */
@NullMarked
package io.tapeline.cli.link;

import org.jspecify.annotations.NullMarked;
