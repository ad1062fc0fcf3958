package io.tapeline.cli.link;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.input.Waypoints;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.Route;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.java_websocket.WebSocket;
import org.java_websocket.drafts.Draft;
import org.java_websocket.exceptions.InvalidDataException;
import org.java_websocket.exceptions.WebsocketNotConnectedException;
import org.java_websocket.framing.CloseFrame;
import org.java_websocket.handshake.ClientHandshake;
import org.java_websocket.handshake.ServerHandshakeBuilder;
import org.java_websocket.server.WebSocketServer;
import org.jspecify.annotations.Nullable;

/**
 * The WebSocket server that the Udacity simulator connects to. It sends no greeting, and speaks only when spoken to.
 */
public final class SimulatorServer extends WebSocketServer implements AutoCloseable {

    private static final int MAX_CONNECTIONS = 64;
    private static final int STOP_MILLIS = 1000;
    private static final int RENEW_MILLIS = 5;

    private final Settings settings;
    private final Function<Waypoints, Route> routes;
    private final long delayNanos;
    private final Consumer<String> log;
    private final CompletableFuture<Boolean> started = new CompletableFuture<>();
    private final CompletableFuture<Exception> failure = new CompletableFuture<>();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

    /** Each reply to telemetry is held back by the delay, in seconds. */
    public SimulatorServer(
            InetSocketAddress address,
            Settings settings,
            Function<Waypoints, Route> routes,
            double delay,
            Consumer<String> log) {
        super(address, List.of(new CappedDraft()));
        this.settings = settings;
        this.routes = routes;
        this.delayNanos = Math.round(delay * 1e9);
        this.log = log;
        setReuseAddr(true);
        setTcpNoDelay(true);
        setConnectionLostTimeout(0); // the simulator has its own ping, and may be paused for long
    }

    /** Returns once connections are accepted. */
    @SuppressWarnings("FutureReturnValueIgnored") // the task has no result, and close() ends it
    public void listen() {
        start();
        if (!started.join()) {
            throw new InputException("cannot listen on " + getAddress().getHostString() + ", port "
                    + getAddress().getPort() + ": " + failure.join().getMessage());
        }
        timer.scheduleWithFixedDelay(this::renewWriteDemands, RENEW_MILLIS, RENEW_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Waits for as long as the server runs, and returns why it no longer does. */
    public String awaitFailure() throws InterruptedException, ExecutionException {
        return String.valueOf(failure.get().getMessage());
    }

    @Override
    public ServerHandshakeBuilder onWebsocketHandshakeReceivedAsServer(
            WebSocket socket, Draft draft, ClientHandshake request) throws InvalidDataException {
        if (request.hasFieldValue("Origin")
                && !isOwn(request.getFieldValue("Origin"), socket.getLocalSocketAddress())) {
            log.accept("refused a web page from " + InputException.quote(request.getFieldValue("Origin")));
            throw new InvalidDataException(CloseFrame.POLICY_VALIDATION, "another origin");
        }
        if (getConnections().size() >= MAX_CONNECTIONS) {
            log.accept("refused a connection: there are " + MAX_CONNECTIONS + " already");
            throw new InvalidDataException(CloseFrame.POLICY_VALIDATION, "too many connections");
        }
        return super.onWebsocketHandshakeReceivedAsServer(socket, draft, request);
    }

    @Override
    public void onStart() {
        started.complete(true);
    }

    @Override
    public void onOpen(WebSocket socket, ClientHandshake handshake) {
        socket.setAttachment(new SimulatorSession(settings, routes, log));
        log.accept("connected");
    }

    @Override
    public void onMessage(WebSocket socket, String message) {
        if (SimulatorSession.isTelemetry(message)) {
            String answer = socket.<SimulatorSession>getAttachment().answer(message);
            if (delayNanos == 0) {
                send(socket, answer);
            } else {
                CompletableFuture.delayedExecutor(delayNanos, TimeUnit.NANOSECONDS, Runnable::run)
                        .execute(() -> send(socket, answer));
            }
        } else if (message.startsWith("2")) {
            send(socket, "3" + message.substring(1)); // Engine.IO's ping and pong
        } else if (message.equals("1")) {
            socket.close();
        }
    }

    @Override
    public void onClose(WebSocket socket, int code, String reason, boolean remote) {
        if (socket.getAttachment() instanceof SimulatorSession exchange) {
            exchange.close();
            log.accept(code == CloseFrame.TOOBIG ? "dropped a connection for a message above 64 KB" : "disconnected");
        }
    }

    @Override
    public void onError(@Nullable WebSocket socket, Exception problem) {
        // The library stops itself after an Error, and hands that over as a cause.
        if (socket == null || problem.getCause() instanceof Error) {
            failure.complete(problem);
            started.complete(false);
        } else if (problem instanceof RuntimeException) {
            log.accept("dropped a connection, since its message could not be answered: " + problem);
            socket.close(CloseFrame.UNEXPECTED_CONDITION); // the simulator reconnects, but would wait for ever
        }
    }

    @Override
    public void close() {
        timer.shutdownNow();
        try {
            stop(STOP_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /**
     * Some client libraries name the server itself as their origin. The Host header is no guide to that, since a page
     * can have its own name resolve to this machine.
     */
    private static boolean isOwn(String origin, InetSocketAddress local) {
        return Stream.of("localhost", "127.0.0.1", "[::1]", local.getAddress().getHostAddress())
                .flatMap(host -> Stream.of("http://", "ws://").map(scheme -> scheme + host + ":" + local.getPort()))
                .anyMatch(origin::equalsIgnoreCase);
    }

    /**
     * Java-WebSocket 1.6.0 finds a queue empty and then clears its interest in writing, which loses a demand made in
     * between. That reply, or close, would wait for the next message, and in lock step none comes.
     */
    private void renewWriteDemands() {
        for (WebSocket socket : getConnections()) {
            if (socket.hasBufferedData() || socket.isFlushAndClose()) {
                onWriteDemand(socket);
            }
        }
    }

    private void send(WebSocket socket, String text) {
        try {
            socket.send(text);
        } catch (WebsocketNotConnectedException e) {
            log.accept("a reply was dropped, because its connection has closed");
        }
    }
}
