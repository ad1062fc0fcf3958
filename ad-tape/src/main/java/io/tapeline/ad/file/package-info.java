/**
 * Saves and loads tapes in CppAD's JSON AD graph format, to store them or to exchange them with C++ programs. Start
 * with {@link io.tapeline.ad.file.GraphFile}.
 */
@NullMarked
package io.tapeline.ad.file;

import org.jspecify.annotations.NullMarked;
