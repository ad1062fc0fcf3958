package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Speaks as the Udacity simulator does, over the JDK's own WebSocket. */
final class SimulatorClient implements WebSocket.Listener, AutoCloseable {
    static final String CLOSED = "closed";

    private static final int FRAGMENT = 100;

    private final BlockingQueue<String> received = new LinkedBlockingQueue<>();
    private final StringBuilder partial = new StringBuilder();
    private final WebSocket socket;

    SimulatorClient(int port, String... origin) {
        WebSocket.Builder builder = HttpClient.newHttpClient().newWebSocketBuilder();
        Stream.of(origin).forEach(page -> builder.header("Origin", page));
        socket = builder.buildAsync(
                        URI.create("ws://127.0.0.1:" + port + "/socket.io/?EIO=4&transport=websocket"), this)
                .join();
    }

    /** Numbers are in single precision, the speed in mph, and the heading from 0 to 2π. */
    static String telemetry(double[] xs, double[] ys, double x, double y, double heading, double speed) {
        double psi = heading - 2 * Math.PI * Math.floor(heading / (2 * Math.PI));
        return "42[\"telemetry\",{\"ptsx\":" + floats(xs) + ",\"ptsy\":" + floats(ys) + ",\"psi_unity\":0,\"psi\":"
                + (float) psi + ",\"x\":" + (float) x + ",\"y\":" + (float) y
                + ",\"steering_angle\":1.5E-05,\"throttle\":0,\"speed\":" + (float) (speed / 0.44704) + "}]";
    }

    /** In fragments. */
    void send(String message) {
        for (int from = 0; from < message.length(); from += FRAGMENT) {
            int to = Math.min(message.length(), from + FRAGMENT);
            socket.sendText(message.substring(from, to), to == message.length())
                    .exceptionally(closed -> null)
                    .join();
        }
    }

    /** Fragments of a message that never ends. Returns what the server does about it. */
    String flood(int bytes) throws InterruptedException {
        for (int sent = 0; sent < bytes; sent += FRAGMENT) {
            socket.sendText("x".repeat(FRAGMENT), false)
                    .exceptionally(closed -> null)
                    .join();
        }
        return receive();
    }

    String ask(String message) throws InterruptedException {
        send(message);
        return receive();
    }

    String receive() throws InterruptedException {
        return received.take();
    }

    /** The reply's data, checked for all that would stall the simulator. */
    JsonNode steer(String telemetry) throws IOException, InterruptedException {
        String reply = ask(telemetry);
        assertThat(reply).startsWith("42[\"steer\",");
        JsonNode data = new ObjectMapper().readTree(reply.substring(2)).get(1);
        assertThat(List.of(data.get("steering_angle"), data.get("throttle")))
                .allMatch(value -> value.isNumber() && Math.abs(value.asDouble()) <= 1);
        for (String line : List.of("next", "mpc")) {
            assertThat(data.get(line + "_x")).allMatch(JsonNode::isNumber).hasSameSizeAs(data.get(line + "_y"));
        }
        return data;
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
        partial.append(text);
        if (last) {
            received.add(partial.toString());
            partial.setLength(0);
        }
        from.request(1);
        return null;
    }

    @Override
    public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
        received.add(CLOSED);
        return null;
    }

    @Override
    public void onError(WebSocket from, Throwable error) {
        received.add(CLOSED);
    }

    @Override
    public void close() {
        socket.abort();
    }

    private static String floats(double[] values) {
        return Arrays.stream(values)
                .mapToObj(value -> Float.toString((float) value))
                .collect(Collectors.joining(",", "[", "]"));
    }
}
