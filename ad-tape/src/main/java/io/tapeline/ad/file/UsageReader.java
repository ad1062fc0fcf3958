package io.tapeline.ad.file;

import io.tapeline.ad.Atomic;
import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.PrintText;
import io.tapeline.ad.loop.Loop;
import io.tapeline.ad.op.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Turns the entries of {@code op_usage_vec} into nodes. A file numbers its values from 1, parameters first. */
final class UsageReader {
    private final Tokenizer in;
    private final Callees callees;
    private final List<String> operators;
    private final boolean extended;
    private final GraphBuilder builder;
    /** The current state of each vector. A file cannot name an old one, so it cannot break their order. */
    private final List<Integer> vectors = new ArrayList<>();

    private final BitSet conditions = new BitSet();

    private int[] refs = new int[16];
    private int count;

    UsageReader(
            Tokenizer in,
            Callees callees,
            List<String> operators,
            boolean extended,
            GraphBuilder builder,
            double[] constants) {
        this.in = in;
        this.callees = callees;
        this.operators = operators;
        this.extended = extended;
        this.builder = builder;
        int inputCount = builder.view().inputCount();
        IntStream.range(inputCount, builder.size()).forEach(this::add);
        IntStream.range(0, inputCount).forEach(this::add);
        Arrays.stream(constants).forEach(value -> add(builder.constant(value)));
    }

    Graph finish(int[] outputs) throws GraphFormatException {
        for (int i = 0; i < outputs.length; i++) {
            outputs[i] = ref(outputs[i]);
        }
        return builder.build(outputs);
    }

    void readUsage() throws GraphFormatException {
        in.expect('[');
        int code = in.integer();
        if (code < 1 || code > operators.size()) {
            throw in.error("the op_code " + code + " is not defined");
        }
        String name = operators.get(code - 1);
        int[] arguments = new int[OperatorNames.arity(name)];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = ref(integer());
        }
        if (arguments.length > 0) {
            add(fixed(name, arguments));
        } else {
            readListed(name);
        }
        in.expect(']');
    }

    private int fixed(String name, int[] a) {
        Op op = OperatorNames.scalar(name);
        if (op != null) {
            return apply(op, a[0], a[a.length - 1]);
        }
        if (a.length < 4) {
            return builder.apply(Op.GATED_MUL, a[0], a[1], a.length == 3 ? a[2] : a[0]);
        }
        if (a[0] == a[1] && a[2] == a[3]) {
            return a[2]; // a constant that was written so for a comparison
        }
        int condition = compare(name, a[0], a[1]);
        return is(a[2], 1) && is(a[3], 0) ? condition : builder.select(condition, a[2], a[3]);
    }

    private void readListed(String name) throws GraphFormatException {
        switch (name) {
            case "sum" -> add(sum(arguments(name, 1, -1)));
            case "print" -> {
                PrintText caption = new PrintText(string(), string());
                int[] a = arguments(name, 0, 2);
                builder.print(caption, a[0], a[1]);
            }
            case "discrete" -> readDiscrete();
            case "atom" -> readCall(callees.named(string()), 0, 0);
            case "atom4" -> readCall(callees.named(string()), integer(), 0);
            case "atom_adjoint" -> readCall(callees.named(string()), integer(), integer());
            case "checkpoint" -> readCall(callees.checkpoint(integer()), 0, 0);
            case "implicit" -> readCall(callees.implicit(integer()), 0, 0);
            case "lookup" -> readCall(callees.table(integer()), 0, 0);
            case "loop" -> readLoop();
            case "vector" -> readVector();
            case "store" -> {
                int vector = vector();
                int[] a = arguments(name, 0, 2);
                vectors.set(vector, builder.store(vectors.get(vector), a[0], a[1]));
            }
            case "load" -> add(builder.load(vectors.get(vector()), arguments(name, 1, 1)[0]));
            default -> readComparison(name, arguments(name, 0, 2));
        }
    }

    /** A file holds a comparison in the form that was true. */
    private void readComparison(String name, int[] a) {
        if (name.equals("comp_eq") && a[0] >= 0 && conditions.get(a[0]) && a[1] < 0) {
            builder.apply(Op.CHECK, a[0], a[1]);
        } else {
            builder.apply(Op.CHECK, compare(name, a[0], a[1]), builder.constant(name.equals("comp_ne") ? 0 : 1));
        }
    }

    private void readDiscrete() throws GraphFormatException {
        String name = string();
        int[] a = arguments("discrete", 1, 1);
        Op rounding = OperatorNames.scalar(name);
        if (!callees.has(name) && (rounding == Op.FLOOR || rounding == Op.CEIL || rounding == Op.RINT)) {
            add(apply(rounding, a[0], a[0]));
        } else {
            add(builder.call(callees.site(callees.named(name), 0, 0, 1, 1), a)[0]);
        }
    }

    private void readCall(Atomic atomic, int id, int depth) throws GraphFormatException {
        in.expect(',');
        int resultCount = in.count();
        in.charge(resultCount);
        int[] a = list(atomic.name());
        Arrays.stream(builder.call(callees.site(atomic, id, depth, a.length, resultCount), a))
                .forEach(this::add);
    }

    private void readLoop() throws GraphFormatException {
        Loop loop = callees.loop(callees.body(integer(), integer(), integer()), integer(), integer(), integer());
        int depth = integer();
        if (depth != 0 && depth != 1) {
            throw in.error("a loop's adjoint flag is " + depth + ", but must be 0 or 1");
        }
        in.charge(loop.resultCount());
        CallSite site = depth == 0 ? loop.call() : loop.call().adjoint();
        Arrays.stream(builder.call(site, arguments("loop", site.resultCount(), site.argumentCount())))
                .forEach(this::add);
    }

    private void readVector() throws GraphFormatException {
        int length = integer();
        int[] a = arguments("vector", 0, -1);
        if (length < 1 || (a.length != length && !(a.length == 1 && a[0] < 0))) {
            throw in.error("a vector of size " + length + " cannot be made from " + a.length + " values");
        }
        in.charge(length);
        vectors.add(builder.vector(length, a));
    }

    private int vector() throws GraphFormatException {
        int number = integer();
        if (number < 1 || number > vectors.size()) {
            throw in.error("there is no vector " + number + " before this use");
        }
        return number - 1;
    }

    private int sum(int[] terms) {
        if (terms.length < 2) {
            return terms.length == 0 ? builder.constant(0) : terms[0];
        }
        int[] signs = new int[terms.length];
        Arrays.fill(signs, 1);
        return builder.sum(terms, signs);
    }

    private int compare(String name, int left, int right) {
        int condition =
                apply(OperatorNames.COMPARISONS.getOrDefault(name.substring("comp_".length()), Op.EQUAL), left, right);
        if (condition >= 0) {
            conditions.set(condition);
        }
        return condition;
    }

    private int apply(Op op, int x, int y) {
        return x < 0 && y < 0
                ? builder.constant(op.value(builder.constantAt(x), builder.constantAt(y)))
                : builder.apply(op, x, y);
    }

    private boolean is(int ref, double value) {
        return ref < 0 && Double.compare(builder.constantAt(ref), value) == 0;
    }

    /** Reads {@code , n_result, n_arg, [...]}. An expected count of -1 allows any. */
    private int[] arguments(String name, int results, int expected) throws GraphFormatException {
        int resultCount = integer();
        int[] arguments = list(name);
        if (resultCount != results || (expected >= 0 && arguments.length != expected)) {
            throw in.error(name + " cannot have " + resultCount + " results and " + arguments.length + " arguments");
        }
        return arguments;
    }

    private int[] list(String name) throws GraphFormatException {
        IntStream.Builder arguments = IntStream.builder();
        in.expect(',');
        in.counted("the argument list of " + name, () -> {
            in.charge(1);
            arguments.add(ref(in.integer()));
        });
        return arguments.build().toArray();
    }

    private int integer() throws GraphFormatException {
        in.expect(',');
        return in.integer();
    }

    private String string() throws GraphFormatException {
        in.expect(',');
        return extended ? OperatorNames.unescaped(in.string()) : in.string();
    }

    private int ref(int number) throws GraphFormatException {
        if (number < 1 || number > count) {
            throw in.error("node " + number + " is used, but only nodes 1 to " + count + " exist at that point");
        }
        return refs[number - 1];
    }

    private void add(int ref) {
        if (count == refs.length) {
            refs = Arrays.copyOf(refs, 2 * count);
        }
        refs[count++] = ref;
    }
}
