/** Ready-made atomic functions, and a check for your own. */
@NullMarked
package io.tapeline.ad.atomic;

import org.jspecify.annotations.NullMarked;
