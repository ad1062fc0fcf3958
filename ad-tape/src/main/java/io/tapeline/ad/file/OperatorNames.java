package io.tapeline.ad.file;

import io.tapeline.ad.Atomic;
import io.tapeline.ad.arrays.Elementwise;
import io.tapeline.ad.arrays.LinearSolve;
import io.tapeline.ad.arrays.MatrixProduct;
import io.tapeline.ad.op.Op;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The names in graph files. They are stored by users, so none may ever change. */
final class OperatorNames {
    static final String EXTENSION_KEY = "tapeline_extension";
    /** The latest version. A file states the lowest one that has all its operators. */
    static final int EXTENSION_VERSION = 2;

    static final List<Atomic> BUILT_IN_ATOMICS = List.of(
            Elementwise.PLUS,
            Elementwise.MINUS,
            Elementwise.TIMES,
            Elementwise.DIV,
            MatrixProduct.PLAIN,
            MatrixProduct.ABSORBING,
            LinearSolve.INSTANCE);

    /** CppAD's unary and binary operators. */
    static final Map<String, Op> CPPAD =
            named("abs acos acosh add asin asinh atan atanh cos cosh div erf erfc exp expm1"
                    + " log log1p mul neg pow sign sin sinh sqrt sub tan tanh");

    /** The unary and binary operators that each version of the extension adds. */
    private static final Map<String, Op> VERSION_1 =
            named("atan2 cbrt ceil either floor hypot is_max is_min log10 one_minus_square pow_log rint sech_squared");

    private static final Map<String, Op> VERSION_2 =
            named("binade digamma fmod inverse_mills_ratio is_present log_gamma mark_absent"
                    + " mills_fraction normal_log_cdf remainder scaled_zeta sigmoid softplus");

    /** By the ending of {@code cexp_} and {@code comp_}. */
    static final Map<String, Op> COMPARISONS = Map.of("lt", Op.LESS, "le", Op.LESS_OR_EQUAL, "eq", Op.EQUAL);

    private static final Set<String> OTHER_CPPAD =
            Set.of("sum", "comp_eq", "comp_ne", "comp_le", "comp_lt", "discrete", "atom", "atom4", "print");
    private static final Set<String> OTHER_VERSION_1 =
            Set.of("gated_mul", "vector", "store", "load", "checkpoint", "atom_adjoint");

    private static final Set<String> OTHER_VERSION_2 = Set.of("lookup", "implicit", "loop");

    private static final Pattern ESCAPE = Pattern.compile("%([0-9a-f]{4})");
    private static final Pattern UNSAFE = Pattern.compile("[%\"\\\\\\p{Cc}\\p{Cs}]");

    private OperatorNames() {}

    static @Nullable Op scalar(String name) {
        return CPPAD.getOrDefault(name, VERSION_1.getOrDefault(name, VERSION_2.get(name)));
    }

    /** The number of arguments, or 0 where each use gives its own. */
    static int arity(String name) {
        Op op = scalar(name);
        if (op != null) {
            return op.shape() == Op.Shape.UNARY ? 1 : 2;
        }
        return switch (name) {
            case "azmul" -> 2;
            case "gated_mul" -> 3;
            case "cexp_eq", "cexp_le", "cexp_lt" -> 4;
            default -> 0;
        };
    }

    /** The first version of the extension that has an operator, or 0 if it needs none. */
    static int version(String name) {
        if (VERSION_2.containsKey(name) || OTHER_VERSION_2.contains(name)) {
            return 2;
        }
        return VERSION_1.containsKey(name) || OTHER_VERSION_1.contains(name) ? 1 : 0;
    }

    static boolean isKnown(String name) {
        return arity(name) > 0 || OTHER_CPPAD.contains(name) || version(name) > 0;
    }

    /** In the extension, a character that JSON would escape is % and four hexadecimal digits. */
    static String escaped(String text) {
        return UNSAFE.matcher(text)
                .replaceAll(
                        match -> "%" + HexFormat.of().toHexDigits(match.group().charAt(0)));
    }

    static String unescaped(String text) {
        return ESCAPE.matcher(text)
                .replaceAll(match ->
                        Matcher.quoteReplacement(String.valueOf((char) HexFormat.fromHexDigits(match.group(1)))));
    }

    private static Map<String, Op> named(String names) {
        return Arrays.stream(names.split(" ", -1))
                .collect(Collectors.toUnmodifiableMap(name -> name, name -> Op.valueOf(name.toUpperCase(Locale.ROOT))));
    }
}
