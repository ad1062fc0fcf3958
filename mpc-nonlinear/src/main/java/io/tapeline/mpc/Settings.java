package io.tapeline.mpc;

import io.tapeline.ad.support.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A value for each of a controller's settings. Immutable, and always within the allowed ranges. */
public final class Settings {
    private final Map<Setting<?>, Object> values;

    private Settings(Map<Setting<?>, Object> values) {
        this.values = values;
    }

    /** The given settings at their defaults. */
    public static Settings of(Setting<?>... settings) {
        Map<Setting<?>, Object> values = new LinkedHashMap<>();
        for (Setting<?> setting : settings) {
            values.put(setting, setting.check(setting.defaultValue()));
        }
        return new Settings(values);
    }

    /** These settings and then others, which must have keys of their own. */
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

    /** The settings that have a value here, in their order. */
    public List<Setting<?>> all() {
        return List.copyOf(values.keySet());
    }

    /** The value of a setting. */
    @SuppressWarnings("unchecked") // each value was converted by its own setting
    public <T> T get(Setting<T> setting) {
        Object value = values.get(setting);
        if (value == null) {
            throw new IllegalArgumentException(setting + " is a setting of another controller");
        }
        return (T) value;
    }

    /** A copy with one value changed. */
    public <T> Settings with(Setting<T> setting, T value) {
        get(setting);
        return changed(setting, value);
    }

    /**
     * A copy with one value changed, as read from a file: by key in any letter case, to a number, flag, text or list.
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
