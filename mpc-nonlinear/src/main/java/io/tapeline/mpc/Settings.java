package io.tapeline.mpc;

import io.tapeline.ad.support.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A set of {@link Setting settings} with a value for each, which configures a controller or a simulation. Start from a
 * method such as {@link ControlSettings#defaults}, and change single values with {@code with}.
 *
 * <pre>{@code
 * Settings settings = ControlSettings.defaults(20)
 *         .with(ControlSettings.MAX_ITERATIONS, 50)
 *         .with("tolerance", 1e-6);
 * double tolerance = settings.get(ControlSettings.TOLERANCE);
 * }</pre>
 *
 * <p>Settings are immutable and can be shared by threads. Every value is within its allowed range.
 */
public final class Settings {
    private final Map<Setting<?>, Object> values;

    private Settings(Map<Setting<?>, Object> values) {
        this.values = values;
    }

    /**
     * Creates a set of the given settings, each at its default.
     *
     * @throws IllegalArgumentException if a default is not among its setting's allowed values
     */
    public static Settings of(Setting<?>... settings) {
        Map<Setting<?>, Object> values = new LinkedHashMap<>();
        for (Setting<?> setting : settings) {
            values.put(setting, setting.check(setting.defaultValue()));
        }
        return new Settings(values);
    }

    /**
     * A new set with these settings followed by the others, each with its present value.
     *
     * @throws IllegalArgumentException if two settings have the same key, ignoring letter case
     */
    public Settings and(Settings others) {
        Map<Setting<?>, Object> both = new LinkedHashMap<>(values);
        both.putAll(others.values);
        if (both.keySet().stream()
                        .map(setting -> setting.key().toLowerCase(Locale.ROOT))
                        .distinct()
                        .count()
                < values.size() + others.values.size()) {
            throw new IllegalArgumentException(values.keySet() + " and " + others.values.keySet() + " share a key");
        }
        return new Settings(both);
    }

    /** The settings in this set, in the order in which they were added, as an unmodifiable list. */
    public List<Setting<?>> all() {
        return List.copyOf(values.keySet());
    }

    /**
     * The value of a setting. A list value is unmodifiable.
     *
     * @throws IllegalArgumentException if the setting is not in this set
     */
    @SuppressWarnings("unchecked") // each value was converted by its own setting
    public <T> T get(Setting<T> setting) {
        Object value = values.get(setting);
        if (value == null) {
            throw new IllegalArgumentException(setting + " is a setting of another controller");
        }
        return (T) value;
    }

    /**
     * A copy with the value of one setting changed.
     *
     * @throws IllegalArgumentException if the setting is not in this set, the value is out of range, or a list has
     *     another length than the non-empty list that it replaces
     */
    public <T> Settings with(Setting<T> setting, T value) {
        get(setting);
        return changed(setting, value);
    }

    /**
     * A copy with the value of one setting changed, for keys and values that were read from a file.
     *
     * @param key the setting's {@link Setting#key() key}, in any letter case
     * @param value a {@link Number}, a {@link Boolean}, a list of numbers, an enum constant, or the text of a flag or a
     *     choice
     * @throws IllegalArgumentException if there is no such key, or the value is not allowed for that setting
     */
    public Settings with(String key, Object value) {
        for (Setting<?> setting : values.keySet()) {
            if (setting.key().equalsIgnoreCase(key)) {
                return changed(setting, value);
            }
        }
        throw new IllegalArgumentException("there is no setting " + key + "; the nearest is "
                + Spelling.nearest(
                        key, values.keySet().stream().map(Setting::key).toList()));
    }

    /** For a setting that was added after a release, whose users may have listed the others one by one. */
    <T> T getOrDefault(Setting<T> setting) {
        return values.containsKey(setting) ? get(setting) : setting.defaultValue();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Settings that && values.equals(that.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    @Override
    public String toString() {
        return values.toString();
    }

    private Settings changed(Setting<?> setting, Object value) {
        Map<Setting<?>, Object> copy = new LinkedHashMap<>(values);
        Object checked = setting.check(value);
        if (copy.put(setting, checked) instanceof List<?> before
                && !before.isEmpty()
                && ((List<?>) checked).size() != before.size()) {
            throw new IllegalArgumentException(
                    setting + " is " + value + ", but must be a list of " + before.size() + " numbers");
        }
        return new Settings(copy);
    }
}
