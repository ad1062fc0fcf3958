package io.tapeline.ros.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapeline.mpc.linear.Pose;
import io.tapeline.ros.Message;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.RotationOrder;
import org.junit.jupiter.api.Test;

class PosesTest {
    @Test
    void attitudesAgreeWithCommonsMath() {
        Random random = new Random(1);
        for (int i = 0; i < 100; i++) {
            Pose pose =
                    new Pose(1, 2, 3, random.nextDouble(-3, 3), random.nextDouble(-1.5, 1.5), random.nextDouble(-3, 3));
            // That library's quaternions turn the frame, and so are the conjugates of ROS's.
            Rotation expected = new Rotation(
                    RotationOrder.ZYX, RotationConvention.FRAME_TRANSFORM, pose.yaw(), pose.pitch(), pose.roll());
            Message message = Poses.write(pose);
            Message turn = message.message("orientation");

            assertThat(Rotation.distance(
                            expected,
                            new Rotation(
                                    turn.number("w"), turn.number("x"), turn.number("y"), turn.number("z"), false)))
                    .isLessThan(1e-7);
            Stream.of("x", "y", "z", "w").forEach(axis -> turn.set(axis, -3 * turn.number(axis)));
            assertThat(Poses.read(message))
                    .usingRecursiveComparison()
                    .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-9, Double.class)
                    .isEqualTo(pose);
        }
    }
}
