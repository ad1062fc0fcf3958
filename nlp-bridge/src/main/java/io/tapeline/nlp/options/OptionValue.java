package io.tapeline.nlp.options;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The value of an option as text. Each way of reading it throws an IllegalArgumentException that says what it must be.
 */
public record OptionValue(String text) {
    /** Ipopt also takes Fortran's exponents, as in 1d-8. */
    private static final Pattern NUMBER = Pattern.compile("[-+]?((\\d+\\.?\\d*|\\.\\d+)([eEdD][-+]?\\d+)?|Infinity)");

    /** An Integer, a Double or a String, by its look. */
    public Object typed() {
        if (text.matches("[-+]?\\d{1,9}")) {
            return Integer.valueOf(text);
        }
        return NUMBER.matcher(text).matches() ? (Object) number() : text;
    }

    public double number() {
        require(NUMBER.matcher(text).matches(), "a number");
        return Double.parseDouble(text.replaceAll("[dD]", "e"));
    }

    public double positive() {
        require(number() > 0, "above 0");
        return number();
    }

    public double notNegative() {
        require(number() >= 0, "at least 0");
        return number();
    }

    public double notZero() {
        require(number() != 0 && Double.isFinite(number()), "finite, and not 0");
        return number();
    }

    public double fraction() {
        require(number() > 0 && number() <= 0.5, "above 0 and at most 0.5");
        return number();
    }

    public double between(int low, int high) {
        require(number() > low && number() < high, "between " + low + " and " + high);
        return number();
    }

    public int count(int largest) {
        int whole = (int) number();
        require(whole == number() && whole >= 0 && whole <= largest, "a whole number from 0 to " + largest);
        return whole;
    }

    /** The index of the value among the choices, in any letter case. */
    public int choice(String... choices) {
        int index = List.of(choices).indexOf(text.toLowerCase(Locale.ROOT));
        require(index >= 0, String.join(" or ", choices));
        return index;
    }

    private static void require(boolean met, String expected) {
        if (!met) {
            throw new IllegalArgumentException("it must be " + expected);
        }
    }
}
