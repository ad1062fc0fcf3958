package io.tapeline.nlp.options;

import io.tapeline.ad.support.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** The names of the options of Ipopt 3.11 to 3.14, which tell an option that only Ipopt has from a mistake. */
public final class IpoptOptionNames {
    /** Each linear solver has its own options, and any option can be given for the restoration phase alone. */
    private static final Pattern FAMILIES =
            Pattern.compile("(ma27|ma28|ma57|ma77|ma86|ma97|mumps|pardiso|pardisomkl|spral|wsmp)_\\w+|resto\\.\\w+");

    private static final Pattern WHOLE_NUMBERS = Pattern.compile(
            ".*(_level|_iters?|_steps|_trigger|_index|_resets|_history|_skipping|_soc|_variables|_iter_max|_method)");
    private static final List<String> NAMES = load();

    private IpoptOptionNames() {}

    /** Throws unless Ipopt has an option of this name, which must be in lower case. */
    public static void require(String name) {
        if (!NAMES.contains(name) && !FAMILIES.matcher(name).matches()) {
            throw new IllegalArgumentException(
                    "there is no such option; the nearest is " + Spelling.nearest(name, NAMES));
        }
    }

    /** Whether a number for this option is a real one, as far as its name tells. */
    public static boolean isReal(String name) {
        return NAMES.contains(name) && !WHOLE_NUMBERS.matcher(name).matches();
    }

    private static List<String> load() {
        try (InputStream in = IpoptOptionNames.class.getResourceAsStream("ipopt-options.txt")) {
            return List.of(
                    new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.US_ASCII).split("\\s+"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
