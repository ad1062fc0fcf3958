package io.tapeline.mpc.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.CuspException;
import io.tapeline.mpc.car.RecordedPath;
import io.tapeline.mpc.car.Route;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordedPathTest {
    private static double[] column(List<double[]> points, int index) {
        return points.stream().mapToDouble(point -> point[index]).toArray();
    }

    private static RecordedPath cleaned(List<double[]> points) {
        return RecordedPath.of(column(points, 0), column(points, 1));
    }

    private static List<double[]> alongX(DoubleStream places) {
        return places.mapToObj(x -> new double[] {x, 0}).toList();
    }

    /** A loop with bends to both sides, of radii down to about 10 m. */
    private static Route generated(Random random) {
        double radius = random.nextDouble(30, 50);
        double[] phases = random.doubles(2, 0, 6).toArray();
        List<double[]> points = IntStream.range(0, 200)
                .mapToObj(i -> {
                    double a = 2 * Math.PI * i / 200;
                    double r = radius * (1 + 0.2 * Math.sin(2 * a + phases[0]) + 0.12 * Math.sin(3 * a + phases[1]));
                    return new double[] {5e5 + r * Math.cos(a), 4e6 + r * Math.sin(a)};
                })
                .toList();
        return Route.closed(column(points, 0), column(points, 1));
    }

    /** As a vehicle would log it: dense, noisy and rounded, with a wait, a step back, and an overlap. */
    private static List<double[]> logged(Route truth, Random random) {
        double gap = List.of(0.05, 0.1, 0.3, 1.0, 2.0).get(random.nextInt(5));
        double noise = List.of(0.0, 0.005, 0.02, 0.05).get(random.nextInt(4));
        double rounding = List.of(1e-9, 0.01, 0.1).get(random.nextInt(3));
        double end = truth.length() + (random.nextBoolean() ? 0 : random.nextDouble(1, 40));
        double waitAt = random.nextInt(4) == 0 ? 0 : random.nextDouble(1.5 * end);
        double backAt = random.nextDouble(1.5 * end);
        List<double[]> points = new ArrayList<>();
        for (double s = 0; s < end; s += gap * random.nextDouble(0.9, 1.1)) {
            boolean waits = s >= waitAt;
            for (int i = waits ? random.nextInt(20, 300) : 1; i > 0; i--) {
                double scatter = waits ? Math.max(0.01, noise) : noise;
                points.add(new double[] {
                    rounding * Math.rint((truth.x(s) + scatter * random.nextGaussian()) / rounding),
                    rounding * Math.rint((truth.y(s) + scatter * random.nextGaussian()) / rounding)
                });
            }
            waitAt = waits ? Double.POSITIVE_INFINITY : waitAt;
            if (s >= backAt) {
                s -= gap + random.nextDouble(0.2, 1);
                backAt = Double.POSITIVE_INFINITY;
            }
        }
        return points;
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("tapeline.tracks", 12));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSpoiltTrackIsDrivenLikeTheCleanOne(int seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Route truth = generated(random);
        RecordedPath path = cleaned(logged(truth, random));

        assertThat(path.route().isClosed()).as("%s", path.changes()).isTrue();
        assertThat(path.route().length()).as("%s", path.changes()).isCloseTo(truth.length(), within(1.0));
        for (Car car : seed % 6 == 0 ? List.of(Car.KINEMATIC, Car.RACING) : List.of(Car.KINEMATIC)) {
            Lap<CarState, CarCommand> lap = car.drive(10, path.route(), plant -> plant);
            double error = IntStream.range(0, lap.samples().size())
                    .filter(i -> car != Car.RACING || i % 10 == 0)
                    .mapToDouble(i -> {
                        CarState state = lap.samples().get(i).state();
                        double s = truth.nearest(state.x(), state.y());
                        return Math.hypot(truth.x(s) - state.x(), truth.y(s) - state.y());
                    })
                    .max()
                    .orElseThrow();

            assertThat(lap.outcome()).isEqualTo(Lap.Outcome.COMPLETED);
            assertThat(error).as("%s, %s", car, path.changes()).isLessThan(0.25);
            assertThat((double) lap.samples().size())
                    .as("%s, %s", car, path.changes())
                    .isLessThan(
                            1.1 * car.drive(10, truth, plant -> plant).samples().size());
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 1, 3, 5, 12})
    void aCleanTrackGivesTheSameRoute(double gap) {
        Route truth = generated(new Random(3));
        List<double[]> points = DoubleStream.iterate(0, s -> s < truth.length() - gap / 2, s -> s + gap)
                .mapToObj(s -> new double[] {truth.x(s), truth.y(s)})
                .toList();
        Route plain = Route.closed(column(points, 0), column(points, 1));
        RecordedPath path = cleaned(points);

        assertThat(path.changes()).isEmpty();
        assertThat(new double[] {
                    path.route().length(), path.route().x(77), path.route().y(77)
                })
                .containsExactly(plain.length(), plain.x(77), plain.y(77));
    }

    @Test
    void cornersAndSlalomsAreMeant() {
        List<double[]> corner = IntStream.range(0, 60)
                .mapToObj(i -> new double[] {30 - Math.abs(i - 30), Math.max(0, i - 30)})
                .toList();
        List<double[]> slalom = IntStream.range(0, 40)
                .mapToObj(i -> new double[] {10 * i, i % 2})
                .toList();

        assertThat(cleaned(corner).changes()).isEmpty();
        assertThat(cleaned(slalom).changes()).isEmpty();
    }

    @Test
    void aStepBackAndAStrayPointAreDropped() {
        List<double[]> points =
                new ArrayList<>(alongX(IntStream.rangeClosed(0, 200).asDoubleStream()));
        points.add(31, new double[] {29.8, 0});
        points.set(100, new double[] {99, 4});
        RecordedPath path = cleaned(points);

        assertThat(path.changes())
                .containsExactly("dropped 1 stray point", "dropped 1 point where the path waits or steps back");
        assertThat(Car.RACING.drive(10, path.route(), plant -> plant).maxError())
                .isLessThan(1e-6);
    }

    @ParameterizedTest
    @EnumSource
    void aDenseNoisyStraightIsDrivenAtFullSpeed(Car car) {
        Random random = new Random(1);
        RecordedPath path = cleaned(IntStream.range(0, 2000)
                .mapToObj(i -> new double[] {0.1 * i + 0.02 * random.nextGaussian(), 0.02 * random.nextGaussian()})
                .toList());

        assertThat(car.drive(10, path.route(), plant -> plant).samples())
                .allMatch(sample -> Math.abs(sample.state().y()) < 0.1
                        && (sample.distance() > 160 || sample.state().speed() > 9.9));
    }

    @ParameterizedTest
    @CsvSource({"0.1, 0.02", "1, 0", "20, 0"})
    void aRealCuspIsRefusedWithItsPlace(double gap, double noise) {
        Random random = new Random(1);
        int turn = (int) (60 / gap);
        List<double[]> points = IntStream.range(0, turn * 3 / 2 + 1)
                .mapToObj(i -> new double[] {60 - gap * Math.abs(i - turn), noise * random.nextGaussian()})
                .toList();

        assertThatExceptionOfType(CuspException.class)
                .isThrownBy(() -> cleaned(points))
                .satisfies(e -> assertThat(e.waypoint() * gap).isCloseTo(60, within(0.5)));
    }

    @Test
    void theTimeOfAWaitIsLeftOut() {
        double[] times = IntStream.range(0, 150).mapToDouble(i -> 0.2 * i).toArray();
        RecordedPath path =
                cleaned(alongX(IntStream.range(0, 150).mapToDouble(i -> i < 50 ? i : Math.max(50, i - 50))));

        assertThat(path.withTimes(times).route().after(40, 4)).isCloseTo(60, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "100, 0", "200, 0", "0, 0.02", "100, 0.02", "200, 0.02"})
    void aWaitInWhichTheReceiverDriftsLeavesNoKink(int place, double noise) {
        for (int seed = 0; seed < 30; seed++) {
            Random random = new Random(seed);
            List<double[]> points = new ArrayList<>();
            for (int i = 0; i <= 400; i++) {
                points.add(new double[] {0.5 * i + noise * random.nextGaussian(), noise * random.nextGaussian()});
                double[] drift = new double[2];
                for (int k = 0; i == 2 * place && k < 600; k++) {
                    Arrays.setAll(drift, axis -> 0.99 * drift[axis] + 0.03 * random.nextGaussian());
                    points.add(new double[] {place + drift[0], drift[1]});
                }
            }
            Route route = cleaned(points).route();

            assertThat(route.length()).as("seed %d", seed).isCloseTo(200, within(3.0));
            assertThat(DoubleStream.iterate(0, s -> s < route.length(), s -> s + 0.1)
                            .map(s -> Math.abs(route.heading(s)))
                            .max()
                            .orElseThrow())
                    .as("seed %d", seed)
                    .isLessThan(0.06);
        }
    }

    @ParameterizedTest
    @CsvSource({"50, 2, 4", "50, 1, -5000000", "0, 1, 580", "99, 1, 30", "20, 6, 12"})
    void strayPointsAreDroppedWhereverTheyAre(int first, int count, double aside) {
        RecordedPath path = cleaned(IntStream.range(0, 100)
                .mapToObj(i -> new double[] {i, i >= first && i < first + count ? aside : 0})
                .toList());

        assertThat(path.changes()).singleElement().asString().startsWith("dropped " + count + " stray");
        assertThat(path.route().length()).isBetween(98.0, 99.0);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 1, 2})
    void smallTracksAreTreatedLikeLargeOnes(double radius) {
        RecordedPath overlapping = cleaned(IntStream.range(0, 110)
                .mapToObj(i -> new double[] {radius * Math.cos(i * Math.PI / 50), radius * Math.sin(i * Math.PI / 50)})
                .toList());
        RecordedPath eight = cleaned(IntStream.range(0, 240)
                .mapToObj(i ->
                        new double[] {2 * radius * Math.cos(i * Math.PI / 120), radius * Math.sin(i * Math.PI / 60)})
                .toList());

        assertThat(overlapping.route().length()).isCloseTo(2 * Math.PI * radius, withinPercentage(0.1));
        assertThat(eight.changes()).isEmpty();
    }
}
