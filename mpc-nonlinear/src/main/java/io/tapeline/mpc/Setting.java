package io.tapeline.mpc;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The definition of one setting: its key, default, allowed values and description. {@link Settings} holds the values.
 * The built-in settings are constants of classes such as {@link ControlSettings}, and the factory methods define
 * further ones for a controller of your own.
 *
 * <pre>{@code
 * Setting<Double> mass = Setting.number("mass", 1.5, 0.1, 100, "mass of the vehicle, kg");
 * Settings settings = ControlSettings.defaults(50).and(Settings.of(mass)).with(mass, 2.0);
 * }</pre>
 *
 * <p>A setting is immutable. Settings are compared by identity, so keep each one in a constant.
 *
 * @param <T> the type of its value
 */
public final class Setting<T> {
    private final String key;
    private final T defaultValue;
    private final String allowed;
    private final String description;
    private final Function<Object, Optional<T>> converter;

    private Setting(
            String key, T defaultValue, String allowed, String description, Function<Object, Optional<T>> converter) {
        this.key = key;
        this.allowed = allowed;
        this.description = description;
        this.converter = converter;
        this.defaultValue = defaultValue;
    }

    /** Defines a setting whose value is a real number from min to max, both included. */
    public static Setting<Double> number(String key, double defaultValue, double min, double max, String description) {
        String allowed = "a number from " + plain(min) + " to " + plain(max);
        return new Setting<>(key, defaultValue, allowed, description, value -> within(value, min, max));
    }

    /** Defines a setting whose value is a whole number from min to max, both included. */
    public static Setting<Integer> integer(String key, int defaultValue, int min, int max, String description) {
        String allowed = "a whole number from " + min + " to " + max;
        return new Setting<>(
                key,
                defaultValue,
                allowed,
                description,
                value -> within(value, min, max)
                        .filter(number -> number == Math.rint(number))
                        .map(Double::intValue));
    }

    /**
     * Defines a setting whose value is a list of numbers, each from min to max. Once a {@link Settings} holds a list
     * that is not empty, it accepts only lists of that length in its place. The default list is kept and not copied.
     */
    public static Setting<List<Double>> numbers(
            String key, List<Double> defaultValue, double min, double max, String description) {
        String allowed = "a list of numbers from " + plain(min) + " to " + plain(max);
        return new Setting<>(
                key,
                defaultValue,
                allowed,
                description,
                value -> value instanceof List<?> list
                                && list.stream()
                                        .allMatch(
                                                entry -> within(entry, min, max).isPresent())
                        ? Optional.of(list.stream()
                                .map(entry -> ((Number) entry).doubleValue())
                                .toList())
                        : Optional.empty());
    }

    /** Defines a setting whose value is true or false. It also accepts those words as text, in any letter case. */
    public static Setting<Boolean> flag(String key, boolean defaultValue, String description) {
        return new Setting<>(key, defaultValue, "true or false", description, value -> named(value, true, false));
    }

    /**
     * Defines a setting whose value is a constant of an enum. It also accepts the constant's {@code toString()} as
     * text, in any letter case.
     */
    public static <E extends Enum<E>> Setting<E> choice(String key, E defaultValue, String description) {
        E[] choices = defaultValue.getDeclaringClass().getEnumConstants();
        String allowed = Arrays.stream(choices).map(Object::toString).collect(Collectors.joining(" or "));
        return new Setting<>(key, defaultValue, allowed, description, value -> named(value, choices));
    }

    /** The name of this setting in a settings file and in {@link Settings#with(String, Object)}. */
    public String key() {
        return key;
    }

    T defaultValue() {
        return defaultValue;
    }

    /** The allowed values in words, such as "a number from 0 to 5". */
    public String allowed() {
        return allowed;
    }

    /** A short phrase that says what this setting means, with its unit. */
    public String description() {
        return description;
    }

    /** The key. */
    @Override
    public String toString() {
        return key;
    }

    /**
     * Checks a value, and converts it to this setting's type. A numeric setting accepts any {@link Number}, but no
     * text.
     *
     * @throws IllegalArgumentException if the value has the wrong type or is out of range. The message says what is
     *     allowed
     */
    public T check(Object value) {
        String shown = value instanceof String ? "\"" + value + "\"" : value.toString();
        return converter
                .apply(value)
                .orElseThrow(() -> new IllegalArgumentException(key + " is " + shown + ", but must be " + allowed));
    }

    private static Optional<Double> within(Object value, double min, double max) {
        return value instanceof Number number && number.doubleValue() >= min && number.doubleValue() <= max
                ? Optional.of(number.doubleValue())
                : Optional.empty();
    }

    @SafeVarargs
    private static <T> Optional<T> named(Object value, T... choices) {
        for (T choice : choices) {
            if (choice.toString().equalsIgnoreCase(value.toString())) {
                return Optional.of(choice);
            }
        }
        return Optional.empty();
    }

    private static String plain(double number) {
        if (Double.isInfinite(number)) {
            return number > 0 ? "inf" : "-inf";
        }
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
