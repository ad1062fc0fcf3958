/** What the controllers need of the public classes, beyond their API. Internal. */
@NullMarked
package io.tapeline.nlp.access;

import org.jspecify.annotations.NullMarked;
