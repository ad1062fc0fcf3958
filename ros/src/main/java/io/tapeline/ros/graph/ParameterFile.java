package io.tapeline.ros.graph;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Parameters in YAML, as ROS 2's files and both versions' arguments have them. */
final class ParameterFile {
    private static final String PARAMETERS = "ros__parameters";
    private static final int MAX_BYTES = 3 << 20;

    private ParameterFile() {}

    static Object value(String name, String text) {
        return Objects.requireNonNullElse(parse("the value of " + name, text.getBytes(StandardCharsets.UTF_8)), "");
    }

    /** Those of a node. The file names it in full, or with * for one part of its name, or with ** for any number. */
    static Map<String, Object> read(Path file, String node) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "cannot read " + file + (e instanceof NoSuchFileException ? ": no such file" : ""), e);
        }
        if (bytes.length > MAX_BYTES) {
            throw new IllegalArgumentException(file + " is larger than the limit of 3 MB");
        }
        Map<String, Map<?, ?>> sections = new LinkedHashMap<>();
        findSections(parse(file.toString(), bytes), "", sections);
        Map<String, Object> parameters = new LinkedHashMap<>();
        List<String> names = sections.keySet().stream()
                .filter(pattern -> matches(pattern, node))
                .toList();
        if (names.isEmpty()) {
            throw new IllegalArgumentException(file + " has no " + PARAMETERS + " for the node " + node
                    + (sections.isEmpty()
                            ? "; write the line /**: and indent " + PARAMETERS + ": under it, and key: value under that"
                            : ", only for " + sections.keySet()));
        }
        names.forEach(name -> Objects.requireNonNull(sections.get(name))
                .forEach((key, value) -> parameters.put(String.valueOf(key), Objects.requireNonNullElse(value, ""))));
        return parameters;
    }

    private static void findSections(@Nullable Object tree, String name, Map<String, Map<?, ?>> sections) {
        if (tree instanceof Map<?, ?> map && name.length() < 1000) {
            map.forEach((key, value) -> {
                if (PARAMETERS.equals(key) && value instanceof Map<?, ?> parameters) {
                    sections.put(name, parameters);
                } else {
                    findSections(value, (name + "/" + key).replaceAll("/+", "/"), sections);
                }
            });
        }
    }

    private static boolean matches(String pattern, String node) {
        return node.matches(Stream.of(pattern.split("/", -1))
                .skip(1)
                .map(part -> part.equals("**") ? "(/\\w+)*" : part.equals("*") ? "/\\w+" : Pattern.quote("/" + part))
                .collect(Collectors.joining()));
    }

    private static @Nullable Object parse(String source, byte[] text) {
        try {
            return new Load(LoadSettings.builder().setSchema(new CoreSchema()).build())
                    .loadFromInputStream(new ByteArrayInputStream(text));
        } catch (MarkedYamlEngineException e) {
            throw new IllegalArgumentException(
                    source
                            + e.getProblemMark()
                                    .map(mark -> ", line " + (mark.getLine() + 1))
                                    .orElse("") + ": this is not YAML: " + e.getProblem(),
                    e);
        } catch (YamlEngineException | StackOverflowError e) {
            throw new IllegalArgumentException(source + " is not YAML in UTF-8, or is nested too deeply", e);
        }
    }
}
