/** Graph to graph: the optimizer and symbolic derivatives. Internal. */
@NullMarked
package io.tapeline.ad.transform;

import org.jspecify.annotations.NullMarked;
