package io.tapeline.nlp.ampl;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.nlp.core.Bounds;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Reads the body of an {@code .nl} file, and holds what it says. */
final class Segments {
    private static final int COMPLEMENTARITY = '5';
    private static final int REAL_SUFFIX = 4;
    private static final Set<String> SOS_SUFFIXES = Set.of("sos", "sosno");

    final Header header;
    final Bounds variables;
    final Bounds constraints;
    final double[] start;
    final double[] duals;
    final boolean[] maximizes;
    /** By the kind's number and the name. */
    final Map<String, double[]> suffixes = new HashMap<>();
    /** What a continuous solver must not ignore. */
    final Set<String> unsupported = new LinkedHashSet<>();
    /** Its outputs are the objectives and then the constraints. */
    final Graph graph;

    private final Source in;
    private final Simplifier builder;
    private final Expressions expressions;
    private final int[] bodies;
    /** Which of its two segments each body has had. */
    private final BitSet seen = new BitSet();

    private final Set<Integer> seenOnce = new HashSet<>();
    private final Set<String> crossed = new HashSet<>();
    private long jacobianEntries;
    private long gradientEntries;

    Segments(Source in) throws IOException {
        this.in = in;
        header = new Header(in);
        variables = new Bounds("variable", header.variables, 0, 0);
        constraints = new Bounds("constraint", header.constraints, 0, 0);
        start = new double[header.variables];
        duals = new double[header.constraints];
        maximizes = new boolean[header.objectives];
        builder = new Simplifier(header.variables, 0, 256);
        expressions = new Expressions(in, builder, header);
        bodies = new int[header.objectives + header.constraints];
        Arrays.fill(bodies, builder.constant(0));

        for (int key = in.key(); key >= 0; key = in.key()) {
            read(key);
        }
        requireComplete();
        graph = builder.build(bodies);
    }

    private void read(int key) throws IOException {
        if ("rbkxd".indexOf(key) >= 0 && !seenOnce.add(key)) {
            throw in.error("there is a second " + (char) key + " segment");
        }
        switch (key) {
            case 'C' -> nonlinear(header.objectives + in.index("constraint", header.constraints));
            case 'O' -> {
                int objective = in.index("objective", header.objectives);
                maximizes[objective] = in.integer() != 0;
                nonlinear(objective);
            }
            case 'J' -> jacobianEntries += linear(header.objectives + in.index("constraint", header.constraints));
            case 'G' -> gradientEntries += linear(in.index("objective", header.objectives));
            case 'V' -> expressions.define();
            case 'r' -> bounds(constraints, "constraint");
            case 'b' -> bounds(variables, "variable");
            case 'x' -> values(start, in.count("start values"), true, "variable");
            case 'd' -> values(duals, in.count("start values"), true, "constraint");
            case 'k', 'K' -> skipColumnCounts();
            case 'S' -> suffix();
            case 'L' -> throw in.unsupported("logical constraints");
            case 'F' -> {
                in.integer();
                in.integer();
                in.integer();
                throw in.unsupported("the imported function " + in.name());
            }
            default -> throw in.error("expected the letter of a segment, but found '" + (char) key + "'");
        }
    }

    private void nonlinear(int body) throws IOException {
        markSeen(2 * body);
        in.endLine();
        bodies[body] = expressions.plus(bodies[body], expressions.read());
    }

    private int linear(int body) throws IOException {
        markSeen(2 * body + 1);
        int count = in.count("linear terms");
        in.endLine();
        bodies[body] = expressions.plus(bodies[body], expressions.linear(count, false));
        return count;
    }

    private void markSeen(int segment) throws NlFormatException {
        if (seen.get(segment)) {
            throw in.error("this segment is repeated");
        }
        seen.set(segment);
    }

    private void bounds(Bounds bounds, String subject) throws IOException {
        in.endLine();
        for (int i = 0; i < bounds.lower.length; i++) {
            int type = in.key();
            if (type < '0' || type > (subject.equals("constraint") ? COMPLEMENTARITY : '4')) {
                throw in.error(type < 0 ? "the file is cut off" : "expected the bounds of " + subject + " " + i);
            }
            double lower = type == '0' || type == '2' || type == '4' ? in.number() : Double.NEGATIVE_INFINITY;
            double upper = type == '0' || type == '1' ? in.number() : type == '4' ? lower : Double.POSITIVE_INFINITY;
            if (type == COMPLEMENTARITY) {
                in.integer();
                in.integer();
                unsupported.add("complementarity constraints");
            }
            try {
                bounds.set(i, lower, upper);
            } catch (IllegalArgumentException e) {
                if (crossed.add(subject)) {
                    unsupported.add("bounds that cross ([" + lower + ", " + upper + "] of " + subject + " " + i + ")");
                }
            }
            in.endLine();
        }
    }

    private void values(double[] values, int count, boolean real, String subject) throws IOException {
        in.endLine();
        for (int k = 0; k < count; k++) {
            int index = in.index(subject, values.length);
            values[index] = real ? in.number() : in.integer();
            if (Double.isInfinite(values[index]) && (values == start || values == duals)) {
                throw in.error("the start of " + subject + " " + index + " is " + values[index]);
            }
            in.endLine();
        }
    }

    /** The J segments say the same, and some writers get these wrong. */
    private void skipColumnCounts() throws IOException {
        int count = in.integer();
        in.endLine();
        for (int k = 0; k < count; k++) {
            in.integer();
            in.endLine();
        }
    }

    private void suffix() throws IOException {
        int kind = in.integer();
        int count = in.count("values of a suffix");
        String name = in.name();
        int[] sizes = {header.variables, header.constraints, header.objectives, 1};
        in.charge(sizes[kind & 3] / 8 + 8);
        double[] values = new double[sizes[kind & 3]];
        values(values, count, (kind & REAL_SUFFIX) != 0, "item");
        suffixes.put((kind & 3) + name, values);
        if (SOS_SUFFIXES.contains(name) && Arrays.stream(values).anyMatch(value -> value != 0)) {
            unsupported.add("special ordered sets (the suffix " + name + ")");
        }
    }

    private void requireComplete() throws NlFormatException {
        if (header.functions > 0) {
            throw in.unsupported("imported functions");
        }
        if ((header.variables > 0 && !seenOnce.contains((int) 'b'))
                || (header.constraints > 0 && !seenOnce.contains((int) 'r'))) {
            throw in.error("the file ends without its bounds, so it is probably cut off");
        }
        if (jacobianEntries < header.jacobianEntries || gradientEntries < header.gradientEntries) {
            throw in.error("the file ends after " + (jacobianEntries + gradientEntries) + " of its header's "
                    + ((long) header.jacobianEntries + header.gradientEntries)
                    + " linear terms, so it is probably cut off");
        }
    }
}
