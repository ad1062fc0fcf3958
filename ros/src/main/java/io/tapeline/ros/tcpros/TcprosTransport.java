package io.tapeline.ros.tcpros;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tapeline.ros.graph.Arguments;
import io.tapeline.ros.graph.Threads;
import io.tapeline.ros.graph.Transport;
import io.tapeline.ros.graph.Warnings;
import io.tapeline.ros.wire.Definition;
import io.tapeline.ros.wire.Encoding;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A ROS 1 node: it registers with the master, answers other nodes' XML-RPC calls, and sends topics over TCP. */
public final class TcprosTransport implements Transport {
    private static final int MAX_CONNECTIONS = 256;
    private static final int CHECK_MILLIS = 1000;
    private static final int LINGER_MILLIS = 200;

    private final String node;
    private final String host;
    private final String address;
    private final Master master;
    private final Warnings warnings;
    private final Runnable shutdown;
    private final Map<String, Object> parameters;
    private final HttpServer http;
    private final ServerSocket listener;
    private final Thread registrar;
    private final Map<String, Publication> publications = new ConcurrentHashMap<>();
    private final Map<String, Subscription> subscriptions = new ConcurrentHashMap<>();
    private final ThreadPoolExecutor connections = new ThreadPoolExecutor(
            0,
            MAX_CONNECTIONS,
            1,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            work -> Threads.daemon("connection", work));
    private volatile boolean closed;

    /** Waits for the master. The last argument is run when another node asks this one to shut down. */
    public TcprosTransport(Arguments names, Map<String, String> environment, Warnings warnings, Runnable shutdown)
            throws IOException {
        this.warnings = warnings;
        this.shutdown = shutdown;
        node = names.fullName();
        master = new Master(names, environment, warnings);
        Optional<String> given = names.special("__hostname")
                .or(() -> names.special("__ip"))
                .or(() -> Stream.of("ROS_HOSTNAME", "ROS_IP")
                        .map(key -> environment.getOrDefault(key, ""))
                        .filter(value -> !value.isEmpty())
                        .findFirst());
        host = given.isPresent() ? given.get() : InetAddress.getLocalHost().getHostName();
        parameters = master.exchangeParameters(names.parameters());
        // As in ROS's own nodes, only a loopback address keeps the node from listening on every interface.
        InetSocketAddress local = host.equals("localhost") || host.startsWith("127.")
                ? new InetSocketAddress(host, 0)
                : new InetSocketAddress(0);
        listener = new ServerSocket(0, 0, local.getAddress());
        http = HttpServer.create(local, 0);
        address = "http://" + host + ":" + http.getAddress().getPort() + "/";
        http.createContext("/", this::answer);
        http.setExecutor(connections);
        http.start();
        Threads.start("listener", this::accept);
        registrar = Threads.start("registration", this::stayRegistered);
    }

    public Map<String, Object> parameters() {
        return parameters;
    }

    @Override
    public Encoding encoding() {
        return Encoding.ROS1;
    }

    @Override
    public void subscribe(String topic, Definition type, boolean reliable, Consumer<byte[]> receiver) {
        if (subscriptions.putIfAbsent(topic, new Subscription(node, topic, type, receiver, warnings)) != null) {
            throw new IllegalArgumentException("the node subscribes to " + topic + " twice");
        }
        register();
    }

    @Override
    public Consumer<byte[]> advertise(String topic, Definition type) {
        Publication publication = new Publication(type);
        if (publications.putIfAbsent(topic, publication) != null) {
            throw new IllegalArgumentException("the node publishes " + topic + " twice");
        }
        register();
        return publication::publish;
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        registrar.interrupt();
        subscriptions.values().forEach(Subscription::close);
        Threads.pause(LINGER_MILLIS);
        try {
            for (String topic : publications.keySet()) {
                master.call("unregisterPublisher", topic, address);
            }
            for (String topic : subscriptions.keySet()) {
                master.call("unregisterSubscriber", topic, address);
            }
        } catch (IOException ignored) {
            // A master that has gone has forgotten the node already.
        }
        publications.values().forEach(Publication::close);
        Frames.closeQuietly(listener);
        http.stop(0);
        connections.shutdownNow();
    }

    /** A master that has restarted does not know the node. One that knows another by this name has replaced it. */
    private void stayRegistered() {
        while (Threads.pause(CHECK_MILLIS)) {
            try {
                if (master.call("lookupNode", node).isEmpty()) {
                    register();
                }
            } catch (IOException e) {
                warnings.accept("the master does not answer; the node goes on, and registers again when it is back");
            }
        }
    }

    private synchronized void register() {
        if (closed) {
            return;
        }
        try {
            for (Map.Entry<String, Publication> each : publications.entrySet()) {
                master.call("registerPublisher", each.getKey(), each.getValue().type.name, address);
            }
            for (Map.Entry<String, Subscription> each : subscriptions.entrySet()) {
                if (master.call("registerSubscriber", each.getKey(), each.getValue().type.name, address)
                                .orElse("")
                        instanceof List<?> publishers) {
                    each.getValue().update(publishers);
                }
            }
        } catch (IOException e) {
            warnings.accept("cannot register with the master: " + e.getMessage());
        }
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                Socket socket = listener.accept();
                try {
                    connections.execute(() -> serve(socket));
                } catch (RejectedExecutionException e) {
                    warnings.accept("refused a subscriber, since the limit is " + MAX_CONNECTIONS + " connections");
                    socket.close();
                }
            } catch (IOException e) {
                Threads.pause(LINGER_MILLIS); // the listener is closed, or the process is short of files
            }
        }
    }

    private void serve(Socket socket) {
        try (socket) {
            socket.setSoTimeout(Frames.HANDSHAKE_MILLIS);
            socket.setTcpNoDelay(true);
            Map<String, String> header = Frames.readHeader(socket.getInputStream());
            String topic = header.getOrDefault("topic", "");
            String peer = header.getOrDefault("callerid", "");
            Publication publication = publications.get(topic);
            Optional<String> refusal = publication == null
                    ? Optional.of("it is not published here")
                    : Frames.mismatch(header, publication.type);
            if (publication == null || refusal.isPresent()) {
                String warning = "refused " + peer + " on " + topic + ": " + refusal.orElseThrow();
                warnings.accept(warning);
                Frames.writeHeader(socket.getOutputStream(), Map.of("error", warning));
                return;
            }
            Frames.writeHeader(socket.getOutputStream(), Frames.header(node, topic, publication.type));
            publication.serve(peer, socket);
        } catch (IOException ignored) {
            // The subscriber has left, or never was one.
        }
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            List<Object> answer;
            try {
                answer = answer(XmlRpc.read(exchange.getRequestBody()));
            } catch (IOException e) {
                answer = List.of(-1, String.valueOf(e.getMessage()), 0);
            }
            byte[] bytes = XmlRpc.response(answer);
            exchange.getResponseHeaders().set("Content-Type", "text/xml");
            exchange.sendResponseHeaders(HttpURLConnection.HTTP_OK, bytes.length);
            exchange.getResponseBody().write(bytes);
        }
    }

    /** ROS's Slave API. The first argument is always the caller's name. */
    private List<Object> answer(XmlRpc.Call call) {
        List<Object> given = call.arguments();
        String subject = given.size() > 1 ? given.get(1).toString() : "";
        return switch (call.method()) {
            case "getPid" -> success((int) ProcessHandle.current().pid());
            case "getMasterUri" -> success(master.address);
            case "getBusInfo" -> success(busInfo());
            case "getBusStats" -> success(List.of(List.of(), List.of(), List.of()));
            case "getPublications" ->
                success(publications.entrySet().stream()
                        .map(each -> List.of(each.getKey(), each.getValue().type.name))
                        .toList());
            case "getSubscriptions" ->
                success(subscriptions.entrySet().stream()
                        .map(each -> List.of(each.getKey(), each.getValue().type.name))
                        .toList());
            case "requestTopic" ->
                publications.containsKey(subject)
                        ? success(List.of("TCPROS", host, listener.getLocalPort()))
                        : List.of(-1, "the topic is not published here", 0);
            case "publisherUpdate" -> {
                Subscription subscription = subscriptions.get(subject);
                if (subscription != null && given.size() > 2 && given.get(2) instanceof List<?> publishers) {
                    subscription.update(publishers);
                }
                yield success(0);
            }
            case "shutdown" -> {
                warnings.accept("asked to shut down: " + subject);
                shutdown.run();
                yield success(0);
            }
            default -> List.of(-1, "there is no such method", 0);
        };
    }

    private static List<Object> success(Object value) {
        return List.of(1, "", value);
    }

    private List<Object> busInfo() {
        List<Object> links = new ArrayList<>();
        publications.forEach((topic, each) ->
                each.peers().forEach(peer -> links.add(List.of(links.size(), peer, "o", "TCPROS", topic, true))));
        subscriptions.forEach((topic, each) ->
                each.peers().forEach(peer -> links.add(List.of(links.size(), peer, "i", "TCPROS", topic, true))));
        return links;
    }
}
