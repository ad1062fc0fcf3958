/** The commands {@code ros1} and {@code ros2}. Internal. */
@NullMarked
package io.tapeline.ros.command;

import org.jspecify.annotations.NullMarked;
