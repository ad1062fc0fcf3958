package io.tapeline.ros.tcpros;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** XML-RPC's calls and answers. A value is an Integer, Double, Boolean, String, List or Map. */
final class XmlRpc {
    private static final int MAX_BYTES = 4 << 20;
    private static final int TIMEOUT_MILLIS = 2000;

    record Call(String method, List<Object> arguments) {}

    private XmlRpc() {}

    /** Calls one of ROS's methods, whose answer is a code, a remark and a value. Returns the value if the code is 1. */
    static Optional<Object> call(String address, String method, Object... arguments) throws IOException {
        if (!address.startsWith("http://")) {
            throw new IOException(address + " is not an http address");
        }
        try {
            HttpURLConnection connection =
                    (HttpURLConnection) new URI(address).toURL().openConnection(Proxy.NO_PROXY);
            connection.setConnectTimeout(TIMEOUT_MILLIS);
            connection.setReadTimeout(TIMEOUT_MILLIS);
            connection.setInstanceFollowRedirects(false);
            connection.setRequestProperty("Content-Type", "text/xml");
            connection.setDoOutput(true);
            try (OutputStream out = connection.getOutputStream()) {
                out.write(document("<methodCall><methodName>" + method + "</methodName>" + params(List.of(arguments))
                        + "</methodCall>"));
            }
            try (InputStream in = connection.getInputStream()) {
                List<Object> answer = read(in).arguments;
                if (answer.size() == 1 && answer.get(0) instanceof List<?> parts && parts.size() == 3) {
                    return parts.get(0).equals(1) ? Optional.of(parts.get(2)) : Optional.empty();
                }
            } finally {
                connection.disconnect();
            }
        } catch (URISyntaxException | IllegalArgumentException e) {
            throw new IOException(address + " is not an http address", e);
        }
        throw new IOException(address + " does not answer " + method + " as ROS does");
    }

    static byte[] response(Object value) {
        return document("<methodResponse>" + params(List.of(value)) + "</methodResponse>");
    }

    /** A call or a response. The parser takes no document type, and so no entities. */
    static Call read(InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new IOException("the XML is larger than the limit of 4 MB");
        }
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setAttribute("http://www.oracle.com/xml/jaxp/properties/maxElementDepth", "200");
            DocumentBuilder parser = factory.newDocumentBuilder();
            parser.setErrorHandler(new DefaultHandler()); // the default would print
            Element root = parser.parse(new ByteArrayInputStream(bytes)).getDocumentElement();
            return new Call(
                    text(root, "methodName").strip(),
                    below(root, "params", "param", "value").map(XmlRpc::value).toList());
        } catch (ParserConfigurationException | SAXException | NumberFormatException e) {
            throw new IOException("this is not XML-RPC: " + e.getMessage(), e);
        }
    }

    private static Object value(Element value) {
        Element typed = children(value).findFirst().orElse(value);
        String text = children(typed).findAny().isPresent() ? "" : typed.getTextContent();
        return switch (typed.getTagName()) {
            case "int", "i4" -> Integer.valueOf(text.strip());
            case "double", "i8" ->
                Double.valueOf(text.strip().replace("inf", "Infinity").replace("nan", "NaN"));
            case "boolean" -> text.strip().equals("1");
            case "array" -> below(typed, "data", "value").map(XmlRpc::value).toList();
            case "struct" ->
                below(typed, "member")
                        .collect(Collectors.toMap(
                                member -> text(member, "name"),
                                member -> below(member, "value")
                                        .findFirst()
                                        .map(XmlRpc::value)
                                        .orElse(""),
                                (first, second) -> second));
            default -> text;
        };
    }

    private static String text(Element parent, String child) {
        return below(parent, child).findFirst().map(Element::getTextContent).orElse("");
    }

    private static Stream<Element> below(Element root, String... path) {
        Stream<Element> found = Stream.of(root);
        for (String name : path) {
            found = found.flatMap(XmlRpc::children)
                    .filter(child -> child.getTagName().equals(name));
        }
        return found;
    }

    private static Stream<Element> children(Element parent) {
        return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNextSibling)
                .filter(Element.class::isInstance)
                .map(Element.class::cast);
    }

    private static byte[] document(String root) {
        return ("<?xml version=\"1.0\"?>\n" + root + "\n").getBytes(StandardCharsets.UTF_8);
    }

    private static String params(List<?> values) {
        return values.stream()
                .map(value -> "<param>" + xml(value) + "</param>")
                .collect(Collectors.joining("", "<params>", "</params>"));
    }

    private static String xml(Object value) {
        String typed;
        if (value instanceof List<?> list) {
            typed = list.stream().map(XmlRpc::xml).collect(Collectors.joining("", "<array><data>", "</data></array>"));
        } else if (value instanceof Boolean flag) {
            typed = "<boolean>" + (flag ? 1 : 0) + "</boolean>";
        } else {
            String tag = value instanceof Integer ? "int" : value instanceof Number ? "double" : "string";
            typed = "<" + tag + ">"
                    + String.valueOf(value)
                            .replace("&", "&amp;")
                            .replace("<", "&lt;")
                            .replace(">", "&gt;") + "</" + tag + ">";
        }
        return "<value>" + typed + "</value>";
    }
}
