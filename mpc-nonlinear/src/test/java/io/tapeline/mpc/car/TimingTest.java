package io.tapeline.mpc.car;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimingTest {
    private static final Route LINE = Route.open(new double[] {0, 10, 10, 30}, new double[4]);

    private static Route ellipse(double a, double b) {
        return Route.closed(
                IntStream.range(0, 200)
                        .mapToDouble(i -> a * Math.cos(0.3 + i * Math.PI / 100))
                        .toArray(),
                IntStream.range(0, 200)
                        .mapToDouble(i -> b * Math.sin(0.3 + i * Math.PI / 100))
                        .toArray());
    }

    @Test
    void timesAreMetAtTheWaypointsAndTheEndIsAtRest() {
        Route timed = LINE.withTimes(new double[] {100, 105, 105, 109});
        assertThat(new double[] {
                    timed.after(0, 5), timed.after(4, 5), timed.after(0, 60), timed.speed(20), timed.speed(30)
                })
                .containsExactly(new double[] {10, 20, 30, 5, 0}, within(1e-9));
        assertThatThrownBy(() -> LINE.withTimes(new double[] {0, 5, 5, 4})).hasMessageContaining("times must rise");
        assertThatThrownBy(() -> LINE.withTimes(new double[] {0, 2, 12, 14})).hasMessageContaining("cannot wait");
        Route loop = Route.closed(new double[] {0, 10, 0, 0}, new double[] {0, 0, 10, 0})
                .withTimes(new double[] {0, 1, 2, 7});
        assertThat(loop.after(0, 7)).isCloseTo(loop.length(), within(1e-9));
        assertThatThrownBy(() -> LINE.withSpeeds(new double[3])).hasMessageContaining("4 waypoints but 3");
    }

    @Test
    void speedsChangeAtASteadyAcceleration() {
        Route timed = LINE.withSpeeds(new double[] {0, 10, 10, 10});
        assertThat(new double[] {timed.after(0, 1), timed.speed(2.5), timed.after(2.5, 2)})
                .containsExactly(new double[] {2.5, 5, 20}, within(1e-9));
    }

    @Test
    void aCircleIsDrivenAtItsLateralLimitLapAfterLap() {
        Route circle = ellipse(50, 50).withSpeedLimits(30, 2, 1, 1);
        assertThat(circle.speed(17)).isCloseTo(10, within(0.01));
        assertThat(circle.after(-5, 100)).isCloseTo(995, within(0.5));
    }

    @Test
    void aProfileKeepsEveryLimitOverTheSeamAndReachesThem() {
        Route route = ellipse(200, 50).withSpeedLimits(20, 4, 1, 3);
        double[] speeds = IntStream.rangeClosed(-100, (int) route.length())
                .mapToDouble(route::speed)
                .toArray();
        var accels = IntStream.range(1, speeds.length)
                .mapToDouble(i -> (speeds[i] * speeds[i] - speeds[i - 1] * speeds[i - 1]) / 2)
                .summaryStatistics();
        var range = Arrays.stream(speeds).summaryStatistics();
        assertThat(new double[] {accels.getMin(), accels.getMax(), range.getMin(), range.getMax()})
                .containsExactly(new double[] {-3, 1, Math.sqrt(4 * 50 * 50 / 200.0), 20}, within(0.05));
    }
}
