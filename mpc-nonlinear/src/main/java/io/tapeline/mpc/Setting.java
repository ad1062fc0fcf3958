package io.tapeline.mpc;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * One named setting, with its default and its allowed values.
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

    /** A real number from min to max. */
    public static Setting<Double> number(String key, double defaultValue, double min, double max, String description) {
        String allowed = "a number from " + plain(min) + " to " + plain(max);
        return new Setting<>(key, defaultValue, allowed, description, value -> within(value, min, max));
    }

    /** A whole number from min to max. */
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

    /** A list of numbers from min to max. {@link Settings} keep its length, once it is not empty. */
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

    /** True or false. */
    public static Setting<Boolean> flag(String key, boolean defaultValue, String description) {
        return new Setting<>(key, defaultValue, "true or false", description, value -> named(value, true, false));
    }

    /** One of an enum's constants, or its text in any letter case. */
    public static <E extends Enum<E>> Setting<E> choice(String key, E defaultValue, String description) {
        E[] choices = defaultValue.getDeclaringClass().getEnumConstants();
        String allowed = Arrays.stream(choices).map(Object::toString).collect(Collectors.joining(" or "));
        return new Setting<>(key, defaultValue, allowed, description, value -> named(value, choices));
    }

    /** The name in a settings file. */
    public String key() {
        return key;
    }

    T defaultValue() {
        return defaultValue;
    }

    /** The allowed values, in words. */
    public String allowed() {
        return allowed;
    }

    /** What it means, with its unit. */
    public String description() {
        return description;
    }

    /** The key. */
    @Override
    public String toString() {
        return key;
    }

    /** The value as this setting's type, or an IllegalArgumentException that says what is allowed. */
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
