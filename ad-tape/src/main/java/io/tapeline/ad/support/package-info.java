/** Small tools that several modules share. Internal. */
@NullMarked
package io.tapeline.ad.support;

import org.jspecify.annotations.NullMarked;
