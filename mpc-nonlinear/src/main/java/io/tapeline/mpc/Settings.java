package io.tapeline.mpc;

import java.util.LinkedHashMap;
import java.util.List;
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

    /** A copy with one value changed, as read from a file: by key in any letter case, to a number, flag or text. */
    public Settings with(String key, Object value) {
        for (Setting<?> setting : values.keySet()) {
            if (setting.key().equalsIgnoreCase(key)) {
                return changed(setting, value);
            }
        }
        throw new IllegalArgumentException("there is no setting " + key + "; the settings are " + values.keySet());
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
        copy.put(setting, setting.check(value));
        return new Settings(copy);
    }
}
