package io.tapeline.benchmarks;

/** The entry point of {@code scripts/benchmark}. It runs in the root of the checkout. */
public final class Comparison {
    private Comparison() {}

    public static void main(String[] arguments) {
        switch (arguments.length == 0 ? "" : arguments[0]) {
            case "derivatives" -> MpcComparison.derivatives();
            case "ipopt" -> MpcComparison.ipopt();
            case "" -> {
                MpcComparison.derivatives();
                MpcComparison.ipopt();
            }
            default -> {
                System.err.println("usage: scripts/benchmark [derivatives | ipopt]");
                System.exit(2);
            }
        }
    }
}
