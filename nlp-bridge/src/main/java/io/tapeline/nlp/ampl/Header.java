package io.tapeline.nlp.ampl;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.OptionalDouble;

/** The ten lines that start an {@code .nl} file (Gay 2005, "Writing .nl Files"). Old files have fewer fields. */
final class Header {
    private static final int MAX_OPTIONS = 9;
    private static final int BIG_ENDIAN = 2;

    /** A {@code .sol} file repeats these, and the tolerance if there is one. */
    final int[] options;

    final OptionalDouble boundTolerance;
    final int variables;
    final int constraints;
    final int objectives;
    final int functions;
    final long integers;
    final int jacobianEntries;
    final int gradientEntries;
    final long definedVariables;

    Header(Source in) throws IOException {
        int format = in.key();
        if (format == 0xEF && in.key() == 0xBB && in.key() == 0xBF) { // a byte-order mark
            format = in.key();
        }
        format = Character.toLowerCase(format);
        if (format == 'z' || format == 'h') {
            throw in.error("this is not an .nl file in the format g or b; AMPL's formats z and h are not read");
        }
        if (format != 'g' && format != 'b') {
            throw in.error(format < 0 ? "the file is empty" : "this is not an .nl file: it must start with g or b");
        }
        options = new int[in.hasField() ? in.index("count of options", MAX_OPTIONS + 1) : 0];
        for (int i = 0; i < options.length; i++) {
            options[i] = in.hasField() ? in.integer() : 0;
        }
        boundTolerance = options.length > 1 && options[1] == 3 && in.hasField()
                ? OptionalDouble.of(in.number())
                : OptionalDouble.empty();
        in.endLine();

        int[] sizes = fields(in, 3, 6);
        variables = sizes[0];
        constraints = sizes[1];
        objectives = sizes[2];
        in.charge((long) variables + constraints + objectives);
        if (sizes[5] > 0) {
            throw in.unsupported("logical constraints (" + sizes[5] + ")");
        }
        in.endLine();
        line(in, 2, 2);
        line(in, 2, 2);
        line(in, 2, 2);
        int[] extras = line(in, 2, 3);
        functions = extras[1];
        integers = Arrays.stream(line(in, 2, 5)).asLongStream().sum();
        int[] entries = line(in, 2, 2);
        jacobianEntries = entries[0];
        gradientEntries = entries[1];
        line(in, 2, 2);
        definedVariables = Arrays.stream(line(in, 5, 5)).asLongStream().sum();
        in.charge(definedVariables);
        if (format == 'b') {
            in.switchToBinary(extras[2] == BIG_ENDIAN ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        }
    }

    private static int[] line(Source in, int required, int wanted) throws IOException {
        int[] fields = fields(in, required, wanted);
        in.endLine();
        return fields;
    }

    private static int[] fields(Source in, int required, int wanted) throws IOException {
        int[] fields = new int[wanted];
        for (int i = 0; i < wanted && (i < required || in.hasField()); i++) {
            fields[i] = in.count("a field of the header");
        }
        return fields;
    }
}
