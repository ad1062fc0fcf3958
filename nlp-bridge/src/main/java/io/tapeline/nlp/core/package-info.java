/** What models and solvers share: bounds, points, evaluations, and the link to the caller. Internal. */
@NullMarked
package io.tapeline.nlp.core;

import org.jspecify.annotations.NullMarked;
