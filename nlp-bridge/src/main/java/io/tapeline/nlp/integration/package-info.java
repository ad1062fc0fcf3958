/** Integration of a control problem's rate over one step, as a loop that carries its derivatives along. Internal. */
@NullMarked
package io.tapeline.nlp.integration;

import org.jspecify.annotations.NullMarked;
