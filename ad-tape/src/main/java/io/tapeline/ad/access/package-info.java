/** What Tapeline's other modules may see of a tape. Internal. */
@NullMarked
package io.tapeline.ad.access;

import org.jspecify.annotations.NullMarked;
