package io.tapeline.ros;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.sun.management.ThreadMXBean;
import io.tapeline.ros.wire.Encoding;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MessagesTest {
    private static final MessageType INNER =
            MessageType.of("test_msgs/Inner", "uint8 a # a comment\nfloat64 b\nstring c");
    private static final MessageType MIXED = MessageType.of(
            "test_msgs/msg/Mixed",
            "int8 LIMIT = 3\nHeader header\nbool flag\nint16[3] three\nInner[] inner\nuint64 big\nfloat32[] many",
            INNER);

    private static Message mixed(Random random) {
        return MIXED.create()
                .set("header.frame_id", "ü".repeat(random.nextInt(6)))
                .set("flag", random.nextInt(2))
                .set("three", random.ints(3, -30_000, 30_000).asDoubleStream().toArray())
                .set(
                        "inner",
                        Stream.generate(() -> INNER.create()
                                        .set("a", random.nextInt(256))
                                        .set("b", random.nextGaussian())
                                        .set("c", "x".repeat(random.nextInt(9))))
                                .limit(random.nextInt(4))
                                .toList())
                .set("big", random.nextBoolean() ? 0x1.8p63 : 7)
                .set(
                        "many",
                        random.ints(random.nextInt(5), -9, 9).asDoubleStream().toArray());
    }

    @Test
    void bothEncodingsAreAsTheirRulesSay() {
        Object[] value = INNER.create().set("a", 7).set("b", 1).set("c", "hi").value;
        HexFormat hex = HexFormat.of();

        assertThat(hex.formatHex(Encoding.ROS1.encode(INNER.definition, value)))
                .isEqualTo("07" + "000000000000f03f" + "020000006869");
        assertThat(hex.formatHex(Encoding.CDR.encode(INNER.definition, value)))
                .isEqualTo("00010000" + "0700000000000000" + "000000000000f03f" + "03000000686900");
        assertThat(Encoding.CDR.decode(
                        INNER.definition,
                        hex.parseHex("00000000" + "0700000000000000" + "3ff0000000000000" + "0000000368690000")))
                .as("big-endian, and padded")
                .isEqualTo(value);
    }

    @ParameterizedTest
    @EnumSource
    void aMessageSurvivesTheWireAndEveryTruncationIsRefused(Encoding encoding) {
        Random random = new Random(1);
        for (int i = 0; i < 100; i++) {
            Message sent = mixed(random);
            byte[] bytes = encoding.encode(MIXED.definition, sent.value);

            assertThat(encoding.decode(MIXED.definition, bytes))
                    .usingRecursiveComparison()
                    .isEqualTo(sent.value);
            for (int length = 0; length < bytes.length; length++) {
                byte[] cut = Arrays.copyOf(bytes, length);
                assertThatIllegalArgumentException().isThrownBy(() -> encoding.decode(MIXED.definition, cut));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aSpoiltMessageIsReadOrRefusedInLittleMemory(Encoding encoding) {
        Random random = new Random(2);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        int refused = 0;
        for (int i = 0; i < 20_000; i++) {
            byte[] bytes = encoding.encode(MIXED.definition, mixed(random).value);
            random.ints(1 + random.nextInt(4), 0, bytes.length).forEach(at -> bytes[at] = (byte) random.nextInt());
            long before = threads.getCurrentThreadAllocatedBytes();
            try {
                encoding.decode(MIXED.definition, bytes);
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageStartingWith("it ");
                refused++;
            }
            assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(i < 100 ? 20_000_000 : 100_000);
        }
        assertThat(refused).isBetween(2000, 18_000);
    }

    @Test
    void mistakesAreNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MIXED.create().number("header.frame_id"))
                .withMessage("test_msgs/Mixed has no number named header.frame_id");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MIXED.create().set("three", new double[2]))
                .withMessageContaining("fixed length");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MessageType.of("a/B", "Point p"))
                .withMessageContaining("uses a/Point");
    }

    @Test
    void aPathCanBeGivenPoses() {
        Message pose = MessageType.POSE_STAMPED.create().set("pose.position.x", 2);

        assertThat(MessageType.PATH
                        .create()
                        .set("poses", List.of(pose))
                        .messages("poses")
                        .get(0)
                        .number("pose.position.x"))
                .isEqualTo(2);
    }
}
