package io.tapeline.cli.link;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.tapeline.cli.input.InputException;
import java.util.List;

/** Strict reading of the messages that other programs send. */
final class Json {
    static final JsonMapper MAPPER = JsonMapper.builder()
            // Python writes NaN. It is refused as a value, and the rest of its line is still understood.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private static final double LARGEST = 1e9;

    private Json() {}

    static JsonNode parse(String text) {
        try {
            return MAPPER.readTree(text);
        } catch (JsonProcessingException e) {
            throw new InputException("this is not JSON: " + e.getOriginalMessage());
        }
    }

    static double number(JsonNode parent, String key) {
        return value(parent.path(key), key);
    }

    static double[] numbers(JsonNode parent, String key) {
        if (!parent.path(key).isArray()) {
            throw wrong(parent.path(key), key, "a list of numbers");
        }
        return parent.path(key)
                .valueStream()
                .mapToDouble(entry -> value(entry, "an entry of " + key))
                .toArray();
    }

    static boolean flag(JsonNode parent, String key) {
        if (!parent.path(key).isBoolean()) {
            throw wrong(parent.path(key), key, "true or false");
        }
        return parent.path(key).booleanValue();
    }

    /** Refuses all but an object with some of these keys. */
    static void requireKeys(JsonNode node, String name, List<String> allowed) {
        if (!node.isObject()) {
            throw wrong(node, name, "an object with the keys " + allowed);
        }
        node.fieldNames().forEachRemaining(key -> {
            if (!allowed.contains(key)) {
                throw new InputException(
                        name + " has the key " + InputException.quote(key) + ", but may have only " + allowed);
            }
        });
    }

    private static double value(JsonNode node, String name) {
        if (!node.isNumber() || !(Math.abs(node.doubleValue()) <= LARGEST)) {
            throw wrong(node, name, "a number up to 1e9");
        }
        return node.doubleValue();
    }

    private static InputException wrong(JsonNode node, String name, String expected) {
        String found = node.isMissingNode()
                ? "missing"
                : node.isTextual()
                        ? "the text " + InputException.quote(node.asText())
                        : node.isValueNode() ? node.asText() : node.isArray() ? "a list" : "an object";
        return new InputException(name + " is " + found + ", but must be " + expected);
    }
}
