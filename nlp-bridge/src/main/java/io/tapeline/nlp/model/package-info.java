/** The model interface, and the models of a user's own functions. Internal. */
@NullMarked
package io.tapeline.nlp.model;

import org.jspecify.annotations.NullMarked;
