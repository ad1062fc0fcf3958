package io.tapeline.ros.tcpros;

import io.tapeline.ros.wire.Definition;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** TCPROS's framing: each message follows its length, and a connection starts with a header of key=value fields. */
final class Frames {
    static final int HANDSHAKE_MILLIS = 5000;
    private static final int MAX_HEADER = 1 << 20;

    private Frames() {}

    static long readLength(InputStream in) throws IOException {
        return Integer.toUnsignedLong(
                ByteBuffer.wrap(read(in, 4)).order(ByteOrder.LITTLE_ENDIAN).getInt());
    }

    /** Memory is taken as the bytes arrive, whatever length was claimed. */
    static byte[] read(InputStream in, long length) throws IOException {
        byte[] bytes = in.readNBytes((int) length);
        if (bytes.length < length) {
            throw new EOFException("the connection has ended");
        }
        return bytes;
    }

    static byte[] frame(byte[] bytes) {
        return ByteBuffer.allocate(4 + bytes.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(bytes.length)
                .put(bytes)
                .array();
    }

    static Map<String, String> readHeader(InputStream in) throws IOException {
        InputStream fields = new ByteArrayInputStream(readField(in));
        Map<String, String> header = new HashMap<>();
        while (fields.available() > 0) {
            String[] parts = new String(readField(fields), StandardCharsets.UTF_8).split("=", 2);
            header.put(parts[0], parts.length > 1 ? parts[1] : "");
        }
        return header;
    }

    static void writeHeader(OutputStream out, Map<String, String> header) throws IOException {
        ByteArrayOutputStream fields = new ByteArrayOutputStream();
        header.forEach((key, value) -> fields.writeBytes(frame((key + "=" + value).getBytes(StandardCharsets.UTF_8))));
        out.write(frame(fields.toByteArray()));
    }

    /** What either side says of itself. */
    static Map<String, String> header(String node, String topic, Definition type) {
        return Map.of(
                "callerid",
                node,
                "topic",
                topic,
                "type",
                type.name,
                "md5sum",
                type.md5(),
                "message_definition",
                type.fullText(),
                "latching",
                "0",
                "tcp_nodelay",
                "1");
    }

    /** How a peer's type differs from ours, if it does. A tool that takes any type gives a star as its checksum. */
    static Optional<String> mismatch(Map<String, String> header, Definition type) {
        String md5 = header.getOrDefault("md5sum", "none");
        return md5.equals("*") || md5.equals(type.md5())
                ? Optional.empty()
                : Optional.of("it has the type " + header.get("type") + " with the checksum " + md5
                        + ", but this node has " + type.name + " with " + type.md5());
    }

    static void closeQuietly(Closeable socket) {
        try {
            socket.close();
        } catch (IOException ignored) {
            // It is of no further use either way.
        }
    }

    private static byte[] readField(InputStream in) throws IOException {
        long length = readLength(in);
        if (length > MAX_HEADER) {
            throw new ProtocolException("its header claims " + length + " bytes");
        }
        return read(in, length);
    }
}
