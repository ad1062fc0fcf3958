package io.tapeline.cli.input;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names of columns, and the units that people write with them. */
final class ColumnNames {
    private static final String SI = "m|met(?:er|re)s?|s|sec|rad|mps|m/s|m/s\\^?2|rad/s|1/m\\^?2?|-";
    private static final String OTHER = "km|cm|mm|ft|feet|mi|px|deg|degrees|°|km/h|kmh|kph|mph|ms|min";
    private static final Pattern WITH_SI = suffix(SI);
    private static final Pattern WITH_OTHER = suffix(OTHER);
    private static final Pattern SI_ALONE = alone(SI);
    private static final Pattern OTHER_ALONE = alone(OTHER);
    private static final Pattern NOT_NAME = Pattern.compile("[^\\p{L}\\p{N}]");
    /** No name is longer, and the patterns are slow on long text. */
    private static final int LONGEST = 100;

    private ColumnNames() {}

    /** In lower case, without an SI unit, and with only letters and digits. */
    static String plain(String cell) {
        return before(WITH_SI, cell).orElseGet(() -> letters(cell));
    }

    /** The plain name, if it is followed by a unit that is not SI. */
    static Optional<String> inOtherUnit(String cell) {
        return before(WITH_OTHER, cell);
    }

    /** An empty cell or a mere sign counts too. */
    static boolean isSiUnit(String cell) {
        return SI_ALONE.matcher(cell).matches() || letters(cell).isEmpty();
    }

    static boolean isOtherUnit(String cell) {
        return OTHER_ALONE.matcher(cell).matches();
    }

    static boolean isBracketed(String cell) {
        return cell.startsWith("(") || cell.startsWith("[");
    }

    private static Optional<String> before(Pattern unit, String cell) {
        Matcher found = unit.matcher(cell);
        return cell.length() <= LONGEST && found.find()
                ? Optional.of(letters(cell.substring(0, found.start()))).filter(name -> !name.isEmpty())
                : Optional.empty();
    }

    private static String letters(String text) {
        return NOT_NAME.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    private static Pattern suffix(String units) {
        return Pattern.compile("(?i)(?: in |[ _(\\[])(?:" + units + ")[)\\]]?$");
    }

    private static Pattern alone(String units) {
        return Pattern.compile("(?i)[(\\[]?(?:" + units + ")[)\\]]?");
    }
}
