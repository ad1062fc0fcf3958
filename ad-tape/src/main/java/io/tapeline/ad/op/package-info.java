/** The operators: each one's value and derivative, written once. Internal. */
@NullMarked
package io.tapeline.ad.op;

import org.jspecify.annotations.NullMarked;
