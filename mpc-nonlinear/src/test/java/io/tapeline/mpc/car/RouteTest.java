package io.tapeline.mpc.car;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RouteTest {
    private static Route circle(int points) {
        return Route.closed(
                IntStream.range(0, points)
                        .mapToDouble(i -> 50 * Math.cos(2 * Math.PI * i / points))
                        .toArray(),
                IntStream.range(0, points)
                        .mapToDouble(i -> 50 * Math.sin(2 * Math.PI * i / points))
                        .toArray());
    }

    @Test
    void aClosedRouteIsPeriodicAndFollowsItsCircle() {
        Route route = circle(36);
        for (double s = -20; s < 2 * route.length(); s += 0.7) {
            assertThat(Math.hypot(route.x(s), route.y(s))).isCloseTo(50, within(2e-4));
            assertThat(route.x(s) * Math.cos(route.heading(s)) + route.y(s) * Math.sin(route.heading(s)))
                    .isCloseTo(0, within(5e-3));
        }
        assertThat(route.heading(-1e-9)).isCloseTo(route.heading(1e-9), within(1e-9));
    }

    @Test
    void anOpenRouteGoesStraightOnBeyondItsEnds() {
        Route route = Route.open(new double[] {0, 3, 3, 6}, new double[] {0, 4, 4, 8});
        assertThat(route.length()).isEqualTo(10);
        assertThat(route.x(15)).isCloseTo(9, within(1e-12));
        assertThat(route.y(-5)).isCloseTo(-4, within(1e-12));
    }

    @Test
    void theNearestPlaceIsThatOfAFineSearch() {
        Random random = new Random(1);
        Route route = Route.closed(
                random.doubles(9, 0, 100).toArray(), random.doubles(9, 0, 100).toArray());
        for (int i = 0; i < 100; i++) {
            double x = random.nextDouble(100);
            double y = random.nextDouble(100);
            DoubleUnaryOperator distance = s -> Math.hypot(route.x(s) - x, route.y(s) - y);
            double searched = IntStream.range(0, 20_000)
                    .mapToDouble(k -> route.length() * k / 20_000)
                    .map(distance)
                    .min()
                    .orElseThrow();
            assertThat(distance.applyAsDouble(route.nearest(x, y))).isLessThan(searched + 1e-6);
        }
    }

    @Test
    void aRangeMayCrossTheStartInAnyLap() {
        Route route = circle(36);
        double s = 3 * route.length() + 1;
        assertThat(route.nearest(route.x(s), route.y(s), s - 10, s + 10)).isCloseTo(s, within(1e-8));
    }

    @Test
    void badWaypointsAreNamed() {
        assertThatThrownBy(() -> Route.open(new double[] {0, Double.NaN}, new double[2]))
                .hasMessageContaining("waypoint 1");
        assertThatThrownBy(() -> Route.closed(new double[] {0, 1, 0}, new double[3]))
                .hasMessageContaining("3 distinct");
    }
}
