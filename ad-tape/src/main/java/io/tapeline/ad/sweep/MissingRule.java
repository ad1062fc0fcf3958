package io.tapeline.ad.sweep;

/** The errors for an atomic function that lacks a rule. */
public final class MissingRule {
    private MissingRule() {}

    public static UnsupportedOperationException forward(String name, int order) {
        return of(name, "forward rule for order " + order);
    }

    public static UnsupportedOperationException reverse(String name, int orders) {
        return of(name, "reverse rule for order " + orders);
    }

    public static UnsupportedOperationException of(String name, String rule) {
        return new UnsupportedOperationException("the atomic function \"" + name + "\" has no " + rule);
    }
}
