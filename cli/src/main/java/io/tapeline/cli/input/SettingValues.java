package io.tapeline.cli.input;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The values of settings, as TOML or Python spells them. Each bare value is put in quotes for the TOML parser, which
 * would refuse {@code 5.} or {@code True}, and is given its meaning afterwards.
 */
public final class SettingValues {
    private static final String KEPT =
            "\"[^\"\\n]*+\"|'[^'\\n]*+'|#.*+|^[ \\t]*+\\[[ \\t]*+\\p{Alpha}{4,}+[ \\t]*+]|[\\w.-]++[ \\t]*+(?==)";
    private static final String DECIMAL_COMMA = "=[ \\t]*+([-+]?\\d++,\\d++(?:[eE][-+]?\\d++)?)(?=[ \\t]*+(?:#|$))";
    private static final Pattern TOKEN = Pattern.compile(
            "(?m)(" + KEPT + ")|" + DECIMAL_COMMA + "|([^\\s,;=#\"'()\\[\\]{}]++)|[()]|;(?=[ \\t]*+(?:#|$))");

    /** As after a Python argument. */
    private static final Pattern TRAILING_COMMA =
            Pattern.compile("(?m)^([^=#\\n]*+=[^\\[(#,\\n]*+),(?=[ \\t]*+(?:#|$))");

    private static final Pattern WHOLE = Pattern.compile("[-+]?\\d{1,18}");
    private static final Pattern REAL = Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
    private static final Pattern THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");
    private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?(np\\.|math\\.)?inf(inity)?");

    private SettingValues() {}

    /** Values with commas between them, as an option gives them. */
    public static List<?> list(String text) {
        try {
            return (List<?>) of(
                    new TomlMapper().readTree(quoted("list = [" + text + "]")).get("list"));
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(
                    InputException.quote(text) + " is not a list of values with commas between them", e);
        }
    }

    /** A value as a settings file writes it. */
    public static String text(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(SettingValues::text).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof Double number && number.isInfinite()) {
            return number > 0 ? "inf" : "-inf";
        }
        return value instanceof Number || value instanceof Boolean ? value.toString() : "\"" + value + "\"";
    }

    /** The text as strict TOML, with every line in its place. */
    static String quoted(String text) {
        return TOKEN.matcher(TRAILING_COMMA.matcher(text).replaceAll("$1"))
                .replaceAll(token -> Matcher.quoteReplacement(strict(token)));
    }

    static Object of(JsonNode node) {
        if (node.isArray()) {
            return node.valueStream().map(SettingValues::of).toList();
        }
        if (!node.isValueNode()) {
            return "a table";
        }
        String text = node.asText().strip();
        if (THOUSANDS.matcher(text).matches()) {
            throw new IllegalArgumentException(
                    "the comma in " + text + " may be a decimal mark or part thousands; write a point, or no mark");
        }
        String number = text.replace(',', '.').replaceAll("(?<=\\d)_(?=\\d)", "");
        if (WHOLE.matcher(number).matches()) {
            return Long.valueOf(number);
        }
        if (INFINITY.matcher(number).matches()) {
            return number.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        return REAL.matcher(number).matches() ? Double.valueOf(number) : text;
    }

    private static String strict(MatchResult token) {
        if (token.group(2) != null) {
            return "= '" + token.group(2) + "'";
        }
        if (token.group(3) != null) {
            return "'" + token.group(3) + "'";
        }
        return switch (token.group()) {
            case "(" -> "[";
            case ")" -> "]";
            case ";" -> "";
            default -> token.group();
        };
    }
}
