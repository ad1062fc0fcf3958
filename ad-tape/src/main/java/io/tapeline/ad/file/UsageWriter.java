package io.tapeline.ad.file;

import io.tapeline.ad.atomic.Checkpoint;
import io.tapeline.ad.atomic.Discrete;
import io.tapeline.ad.atomic.ImplicitFunction;
import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.loop.Loop;
import io.tapeline.ad.loop.LoopBody;
import io.tapeline.ad.op.Op;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a graph's nodes as the entries of {@code op_usage_vec}. */
final class UsageWriter {
    /** These follow the graph's constants. They make conditions into numbers, and numbers that are not finite. */
    private static final double[] EXTRA_CONSTANTS = {0, 1};

    private final Graph graph;
    private final Writer out;
    private final UnaryOperator<String> quote;
    /** The numbers of the checkpoints, implicit functions, tables, loop bodies and rows of data. */
    private final Map<Object, Integer> stored;

    private final boolean exact;
    private final Map<String, Integer> codes = new LinkedHashMap<>();
    /** By ref from the graph's base: its number in the file, or 0 until it is written. For a state, its vector's. */
    private final int[] numbers;

    /** The nodes that depend on a leaf. */
    private final BitSet changing = new BitSet();

    private final int zero;
    private final int one;
    private int valueCount;
    private int usageCount;
    private int vectorCount;

    UsageWriter(Graph graph, Writer out, UnaryOperator<String> quote, Map<Object, Integer> stored, boolean exact) {
        this.graph = graph;
        this.out = out;
        this.quote = quote;
        this.stored = stored;
        this.exact = exact;
        numbers = new int[graph.base() + graph.size()];
        for (int leaf = 0; leaf < graph.leafCount(); leaf++) {
            numbers[graph.base() + (graph.inputCount() + leaf) % graph.leafCount()] = ++valueCount;
        }
        for (int i = 0; i < graph.base(); i++) {
            numbers[graph.base() + ~i] = Double.isFinite(graph.constant(~i)) ? ++valueCount : 0;
        }
        zero = ++valueCount;
        one = ++valueCount;
    }

    /** The version of the extension that a node other than a call needs, or 0. */
    static int version(Graph graph, int node) {
        Op op = graph.op(node);
        return op == Op.GATED_MUL && isAzmul(graph, node) ? 0 : OperatorNames.version(op.label());
    }

    static boolean isAzmul(Graph graph, int node) {
        return graph.operand(node, 0) == graph.operand(node, 2);
    }

    Set<String> operators() {
        return codes.keySet();
    }

    DoubleStream constants() {
        DoubleStream own = IntStream.range(0, graph.base()).mapToDouble(i -> graph.constant(~i));
        return DoubleStream.concat(own.filter(Double::isFinite), Arrays.stream(EXTRA_CONSTANTS));
    }

    int usageCount() {
        return usageCount;
    }

    IntStream outputs() {
        return Arrays.stream(graph.outputs()).map(ref -> numbers[graph.base() + ref]);
    }

    void write() throws IOException {
        for (int i = 0; i < graph.base(); i++) {
            double value = graph.constant(~i);
            if (!Double.isFinite(value)) {
                int quotient = value("div", Double.isNaN(value) ? zero : one, zero);
                numbers[graph.base() + ~i] = value < 0 ? value("neg", quotient) : quotient;
            }
        }
        BitSet numeric = conditionsUsedAsNumbers();
        changing.set(0, graph.leafCount());
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            for (int i = 0; i < graph.operandCount(node) && !changing.get(node); i++) {
                changing.set(node, graph.operand(node, i) >= 0 && changing.get(graph.operand(node, i)));
            }
            if (comparison(node) == null || numeric.get(node)) {
                numbers[graph.base() + node] = writeNode(node);
            }
        }
    }

    /** Most conditions are written as part of the select or the check that uses them. */
    private BitSet conditionsUsedAsNumbers() {
        BitSet numeric = new BitSet();
        Arrays.stream(graph.outputs()).filter(ref -> ref >= 0).forEach(numeric::set);
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            Op op = graph.op(node);
            int count = op == Op.RESULT || op.isSkip() || checkName(node) != null ? 0 : graph.operandCount(node);
            for (int i = 0; i < count; i++) {
                if (graph.operand(node, i) >= 0 && !(op == Op.SELECT && i == 2)) {
                    numeric.set(graph.operand(node, i));
                }
            }
        }
        return numeric;
    }

    private int writeNode(int node) throws IOException {
        Op op = graph.op(node);
        return switch (op) {
            case LESS, LESS_OR_EQUAL, EQUAL -> conditional(node, one, zero);
            case SELECT -> conditional(graph.operand(node, 2), number(node, 0), number(node, 1));
            case GATED_MUL ->
                isAzmul(graph, node)
                        ? value("azmul", number(node, 0), number(node, 1))
                        : value("gated_mul", numbers(node, 0));
            case CHECK -> check(node);
            case SUM -> sum(node);
            case PRINT ->
                listed(
                        "print",
                        text(graph.caption(node).before())
                                + text(graph.caption(node).after()),
                        0,
                        numbers(node, 0));
            case VECTOR -> {
                listed("vector", ", " + graph.second[node], 0, numbers(node, 0));
                yield ++vectorCount;
            }
            case STORE -> {
                listed("store", ", " + number(node, 0), 0, numbers(node, 1));
                yield number(node, 0);
            }
            case LOAD -> listed("load", ", " + number(node, 0), 1, numbers(node, 1));
            case CALL -> call(graph.site(node), numbers(node, 0));
            case RESULT -> numbers[graph.base() + graph.first[node]] + graph.second[node];
            case SKIP_IF, SKIP_UNLESS -> 0;
            case FLOOR, CEIL, RINT ->
                exact ? value(op.label(), numbers(node, 0)) : listed("discrete", text(op.label()), 1, numbers(node, 0));
            default -> value(op.label(), numbers(node, 0));
        };
    }

    /**
     * CppAD crashes on a comparison with a constant. A conditional on a leaf makes that a value which it must compute.
     */
    private int check(int node) throws IOException {
        String name = checkName(node);
        int compared = name == null ? node : graph.first[node];
        int[] sides = numbers(compared, 0);
        for (int i = 0; i < 2 && graph.leafCount() > 0; i++) {
            int ref = graph.operand(compared, i);
            sides[i] = ref >= 0 && changing.get(ref) ? sides[i] : value("cexp_eq", 1, 1, sides[i], sides[i]);
        }
        return listed(name == null ? "comp_eq" : name, "", 0, sides);
    }

    private int conditional(int control, int then, int otherwise) throws IOException {
        String ending = comparison(control);
        return ending == null
                ? value("cexp_eq", numbers[graph.base() + control], zero, otherwise, then)
                : value("cexp_" + ending, number(control, 0), number(control, 1), then, otherwise);
    }

    private int sum(int node) throws IOException {
        int[] terms = numbers(node, 0);
        for (int i = 0; i < terms.length; i++) {
            terms[i] = graph.sign(node, i) > 0 ? terms[i] : value("neg", terms[i]);
        }
        return listed("sum", "", 1, terms);
    }

    private int call(CallSite site, int[] arguments) throws IOException {
        CallSite base = site;
        int depth = 0;
        for (CallSite primal = site.primal(); primal != null; primal = primal.primal(), depth++) {
            base = primal;
        }
        Object function = site.function();
        if (function instanceof Loop loop) {
            LoopBody body = loop.body();
            int[] head = {
                stored.getOrDefault(body, 0),
                body.stateCount(),
                body.sumCount(),
                stored.getOrDefault(loop.rows(), 0),
                loop.count(),
                loop.threads(),
                depth
            };
            return listed("loop", ", " + joined(head), site.resultCount(), arguments);
        }
        if (stored.containsKey(function)) {
            String name = function instanceof Checkpoint
                    ? "checkpoint"
                    : function instanceof ImplicitFunction ? "implicit" : "lookup";
            return listed(name, ", " + stored.get(function), site.resultCount(), arguments);
        }
        if (function instanceof Discrete) {
            return listed("discrete", text(site.name()), 1, arguments);
        }
        if (depth == 0 && site.id() == 0) { // CppAD takes the id of an atom4 for the number of its function
            return listed("atom", text(site.name()), site.resultCount(), arguments);
        }
        String head = text(base.name()) + ", " + site.id();
        return listed(
                depth == 0 ? "atom4" : "atom_adjoint",
                depth == 0 ? head : head + ", " + depth,
                site.resultCount(),
                arguments);
    }

    /** The {@code comp_} operator that is true exactly when a check holds, if there is one. */
    private @Nullable String checkName(int node) {
        if (graph.op(node) != Op.CHECK || graph.second[node] >= 0) {
            return null;
        }
        String ending = comparison(graph.first[node]);
        double outcome = graph.constant(graph.second[node]);
        if (ending != null && outcome == 1) {
            return "comp_" + ending;
        }
        return "eq".equals(ending) && outcome == 0 ? "comp_ne" : null;
    }

    private @Nullable String comparison(int ref) {
        return ref < 0
                ? null
                : switch (graph.op(ref)) {
                    case LESS -> "lt";
                    case LESS_OR_EQUAL -> "le";
                    case EQUAL -> "eq";
                    default -> null;
                };
    }

    private int value(String name, int... arguments) throws IOException {
        usage(name, ", " + joined(arguments));
        return ++valueCount;
    }

    /** Returns the number of the first result. */
    private int listed(String name, String head, int resultCount, int[] arguments) throws IOException {
        usage(name, head + ", " + resultCount + ", " + arguments.length + ", [ " + joined(arguments) + " ]");
        valueCount += resultCount;
        return valueCount - resultCount + 1;
    }

    private void usage(String name, String rest) throws IOException {
        codes.putIfAbsent(name, codes.size() + 1);
        out.write((usageCount++ == 0 ? "\n[ " : ",\n[ ") + codes.get(name) + rest + " ]");
    }

    private String text(String text) {
        return ", " + quote.apply(text);
    }

    private int number(int node, int operand) {
        return numbers[graph.base() + graph.operand(node, operand)];
    }

    private int[] numbers(int node, int from) {
        return IntStream.range(from, graph.operandCount(node))
                .map(i -> number(node, i))
                .toArray();
    }

    private static String joined(int[] values) {
        return Arrays.stream(values).mapToObj(Integer::toString).collect(Collectors.joining(", "));
    }
}
