package io.tapeline.cli.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One JSON object, for a line of output. A number that is not finite is null. */
public final class JsonLine {
    private static final JsonFactory JSON =
            JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

    private final Map<String, Object> fields = new LinkedHashMap<>();

    public JsonLine text(String name, Object value) {
        fields.put(name, value.toString());
        return this;
    }

    public JsonLine number(String name, double value) {
        fields.put(name, value);
        return this;
    }

    public JsonLine count(String name, long value) {
        fields.put(name, value);
        return this;
    }

    public JsonLine objects(String name, List<JsonLine> objects) {
        fields.put(name, objects.toArray(JsonLine[]::new));
        return this;
    }

    @Override
    public String toString() {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = JSON.createGenerator(text)) {
            writeTo(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private void writeTo(JsonGenerator out) throws IOException {
        out.writeStartObject();
        for (Map.Entry<String, Object> field : fields.entrySet()) {
            out.writeFieldName(field.getKey());
            if (field.getValue() instanceof JsonLine[] objects) {
                out.writeStartArray();
                for (JsonLine object : objects) {
                    object.writeTo(out);
                }
                out.writeEndArray();
            } else {
                out.writeObject(
                        field.getValue() instanceof Double number && !Double.isFinite(number)
                                ? null
                                : field.getValue());
            }
        }
        out.writeEndObject();
    }
}
