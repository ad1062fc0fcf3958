package io.tapeline.cli.input;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import io.tapeline.mpc.Settings;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A TOML file of settings: the controller's at the top, and the simulation's in a table of that name. */
public final class SettingsFile {
    private static final String SIMULATION = "simulation";

    private final TextFile file;
    private final JsonNode root;

    public SettingsFile(TextFile file) {
        this.file = file;
        try {
            root = new TomlMapper().readTree(SettingValues.quoted(file.text()));
        } catch (JsonProcessingException e) {
            long line = e.getLocation() == null ? 1 : e.getLocation().getLineNr();
            String text =
                    file.text().lines().skip(Math.max(0, line - 1)).findFirst().orElse("");
            throw new InputException(
                    file.name(),
                    line,
                    "this is not TOML, near " + InputException.quote(text)
                            + "; write each key once, as key = value, with commas in a list and no unit");
        }
    }

    public static SettingsFile empty() {
        return new SettingsFile(new TextFile("", ""));
    }

    public Settings forController(Settings defaults) {
        return apply(root, defaults, 0);
    }

    public Settings forSimulation(Settings defaults) {
        for (Map.Entry<String, JsonNode> entry : root.properties()) {
            if (isSimulation(entry)) {
                return apply(entry.getValue(), defaults, lineOf(entry.getKey(), 0));
            }
        }
        return defaults;
    }

    private Settings apply(JsonNode table, Settings defaults, int afterLine) {
        Settings settings = defaults;
        Set<String> seen = new HashSet<>();
        for (Map.Entry<String, JsonNode> entry : table.properties()) {
            String key = entry.getKey();
            try {
                if (!seen.add(key.toLowerCase(Locale.ROOT))) {
                    throw new IllegalArgumentException(key + " is given twice");
                }
                settings = afterLine == 0 && isSimulation(entry)
                        ? settings
                        : settings.with(key, SettingValues.of(entry.getValue()));
            } catch (IllegalArgumentException e) {
                boolean known = defaults.all().stream()
                        .anyMatch(setting -> setting.key().equalsIgnoreCase(key));
                String hint = afterLine == 0
                        ? "the simulation's keys go under [simulation]"
                        : "this is under [simulation], and the controller's keys go above that";
                throw new InputException(
                        file.name(), lineOf(key, afterLine), e.getMessage() + (known ? "" : " (" + hint + ")"));
            }
        }
        return settings;
    }

    private static boolean isSimulation(Map.Entry<String, JsonNode> entry) {
        return entry.getKey().equalsIgnoreCase(SIMULATION) && entry.getValue().isObject();
    }

    /** The parser keeps no positions, so the key is sought in the text. */
    private int lineOf(String key, int afterLine) {
        Pattern definition = Pattern.compile("[\\s\\[\"']*+" + Pattern.quote(key) + "[\\s\"']*+[=\\].]");
        List<String> lines = file.text().lines().toList();
        return 1
                + IntStream.range(afterLine, lines.size())
                        .filter(i -> definition.matcher(lines.get(i)).lookingAt())
                        .findFirst()
                        .orElse(Math.max(0, afterLine - 1));
    }
}
