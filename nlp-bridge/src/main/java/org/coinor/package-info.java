/** The API of Ipopt's own Java interface, jipopt, over a binding that needs no JNI build. */
@NullMarked
package org.coinor;

import org.jspecify.annotations.NullMarked;
