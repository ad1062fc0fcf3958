/** CppAD's JSON graph files. The way in is {@link io.tapeline.ad.file.GraphFile}. */
@NullMarked
package io.tapeline.ad.file;

import org.jspecify.annotations.NullMarked;
