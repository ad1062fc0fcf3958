package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.tapeline.mpc.car.Route;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ServeTest {
    private static final double SPEED = 45 * 0.44704;
    private static final double[] AHEAD = {-10, 10, 30, 50, 70, 90};
    private static final double[] ONE_LEFT = {1, 1, 1, 1, 1, 1};
    private static final String CRUISING = SimulatorClient.telemetry(AHEAD, ONE_LEFT, 0, 0, 0, 20);

    private final StringWriter log = new StringWriter();
    private Thread server;

    private int serve(String... options) throws InterruptedException {
        String[] words = Stream.concat(Stream.of("serve", "--port", "0"), Stream.of(options))
                .toArray(String[]::new);
        server = new Thread(() -> Commands.run(new PrintWriter(new StringWriter()), new PrintWriter(log), words));
        server.start();
        while (true) {
            Matcher port =
                    Pattern.compile("listening on 127.0.0.1, port (\\d+);").matcher(log.toString());
            if (port.find()) {
                return Integer.parseInt(port.group(1));
            }
            Thread.sleep(20);
        }
    }

    @AfterEach
    void stop() throws InterruptedException {
        if (server != null) {
            server.interrupt();
            server.join();
        }
    }

    @Test
    void lapsTheLakeFromSixWaypointsAtATime() throws IOException, InterruptedException {
        String lake = Files.readString(Run.corpus("tracks/lake_track_waypoints.csv"));
        double[] xs = Run.column(lake, "x");
        double[] ys = Run.column(lake, "y");
        Route spline = Route.closed(xs, ys);
        double[] places = IntStream.range(0, xs.length)
                .mapToDouble(i -> i == 0 ? 0 : spline.nearest(xs[i], ys[i]))
                .toArray();
        double[] car = {xs[0], ys[0], spline.heading(0), SPEED};
        double steer = 0;
        double throttle = 0;
        double worst = 0;
        try (SimulatorClient client = new SimulatorClient(serve("--speed", Double.toString(SPEED)))) {
            assertThat(client.ask("2")).isEqualTo("3");
            for (double s = 0; s < spline.length(); s = spline.nearest(car[0], car[1], s, s + 5)) {
                worst = Math.max(worst, Math.hypot(car[0] - spline.x(s), car[1] - spline.y(s)));
                assertThat(worst).isLessThan(0.7);
                assertThat(car[3]).isCloseTo(SPEED, withinPercentage(3));
                double here = s;
                int passed = (int) Arrays.stream(places)
                                .filter(place -> place <= here)
                                .count()
                        - 1;
                UnaryOperator<double[]> six = all -> IntStream.range(passed, passed + 6)
                        .mapToDouble(i -> all[i % all.length])
                        .toArray();
                JsonNode reply = client.steer(
                        SimulatorClient.telemetry(six.apply(xs), six.apply(ys), car[0], car[1], car[2], car[3]));
                move(car, steer, throttle); // for 100 ms, before the reply acts
                steer = -0.436332 * reply.get("steering_angle").asDouble();
                throttle = reply.get("throttle").asDouble();
            }
        }
    }

    private static void move(double[] car, double steer, double throttle) {
        double h = 1e-4;
        for (int i = 0; i < 1000; i++) {
            car[0] += h * car[3] * Math.cos(car[2]);
            car[1] += h * car[3] * Math.sin(car[2]);
            car[2] += h * car[3] * steer / 2.67;
            car[3] += h * 4 * throttle;
        }
    }

    @Test
    void answersAllTelemetryAndSurvivesTheRest() throws IOException, InterruptedException {
        int port = serve();
        JsonNode first;
        try (SimulatorClient client = new SimulatorClient(port)) {
            first = client.steer(
                    SimulatorClient.telemetry(new double[] {-1, -1, -1, -1, -1, -1}, AHEAD, 0, 0, Math.PI / 2, 20));
            assertThat(first.get("steering_angle").asDouble()).as("to the left").isNegative();
            assertThat(first.get("next_y")).isNotEmpty().allMatch(y -> Math.abs(y.asDouble() - 1) < 1e-4);
            assertThat(first.at("/mpc_x/0").asDouble()).as("0.1 s at 20 m/s").isCloseTo(2, within(1e-4));
            assertThat(client.ask("42[\"telemetry\",null]")).isEqualTo("42[\"manual\",{}]");
            client.send("42[\"other\"]");
            client.send("nonsense");
            for (String bad : List.of(
                    CRUISING.replace("\"x\":0.0", "\"x\":\"NaN\""),
                    CRUISING.substring(0, 40),
                    CRUISING.replace('.', ','),
                    "42[\"telemetry\",{}]")) {
                assertThat(client.steer(bad).get("throttle").asDouble()).isZero();
            }
            double[] none = {};
            assertThat(client.steer(SimulatorClient.telemetry(none, none, 0, 0, 0, 20))
                            .get("throttle")
                            .asDouble())
                    .isEqualTo(-1);
            assertThat(client.steer(SimulatorClient.telemetry(none, none, 0, 0, 0, 2))
                            .get("throttle")
                            .asDouble())
                    .as("never into reverse")
                    .isZero();
            try (SimulatorClient other = new SimulatorClient(port)) {
                assertThat(other.steer(CRUISING).get("steering_angle").asDouble())
                        .isCloseTo(first.get("steering_angle").asDouble(), within(1e-5));
            }
            assertThat(client.flood(70_000)).isEqualTo(SimulatorClient.CLOSED);
        }
        try (SimulatorClient again = new SimulatorClient(port, "http://127.0.0.1:" + port)) {
            assertThat(again.steer(CRUISING).get("mpc_x")).hasSize(10);
            again.send("41");
            assertThat(again.ask("1")).isEqualTo(SimulatorClient.CLOSED);
        }
        for (String page : List.of("https://example.org", "null", "http://localhost:1")) {
            assertThatThrownBy(() -> new SimulatorClient(port, page)).isInstanceOf(CompletionException.class);
        }
        assertThat(log.toString()).contains("decimal commas", "x is the text \"NaN\"", "refused a web page");
    }

    @Test
    void theDelayHoldsRepliesBack() throws IOException, InterruptedException {
        try (SimulatorClient client = new SimulatorClient(serve("--delay", "0.3"))) {
            long before = System.nanoTime();
            assertThat(client.steer(CRUISING).at("/mpc_x/0").asDouble()).isCloseTo(6, within(1e-4));
            assertThat(System.nanoTime() - before).isGreaterThan(300_000_000);
        }
    }

    @Test
    void aTakenPortIsRefused() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Run.of("serve", "--port", taken.getLocalPort())
                    .assertRefused("cannot listen", "port " + taken.getLocalPort());
        }
    }
}
