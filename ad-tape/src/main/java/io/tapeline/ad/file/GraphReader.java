package io.tapeline.ad.file;

import io.tapeline.ad.Atomic;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.GraphBuilder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the keys of a graph file, and of the checkpoints' graphs inside it. */
final class GraphReader {
    private static final List<String> BEFORE_USAGE =
            List.of("op_define_vec", "n_dynamic_ind", "n_variable_ind", "constant_vec");

    private final Tokens in;
    private final Callees callees;
    private final boolean nested;
    private final Set<String> keys = new HashSet<>();
    private final List<String> operators = new ArrayList<>();
    private final DoubleStream.Builder constants = DoubleStream.builder();
    private final DoubleStream.Builder parameters = DoubleStream.builder();
    private final IntStream.Builder outputs = IntStream.builder();
    private boolean extended;
    private String name = "";
    private int parameterCount;
    private int inputCount;
    private @Nullable UsageReader usages;

    GraphReader(Tokens in, Atomic... atomics) {
        this(in, new Callees(in, atomics), false);
    }

    private GraphReader(Tokens in, Callees callees, boolean nested) {
        this.in = in;
        this.callees = callees;
        this.nested = nested;
        extended = nested;
    }

    Tape read() throws GraphFormatException {
        in.expect('{');
        do {
            String key = in.string();
            if (!keys.add(key)) {
                throw in.error("the key \"" + key + "\" is repeated");
            }
            in.expect(':');
            readValue(key);
        } while (in.accept(','));
        in.expect('}');
        if (!nested && in.peek() >= 0) {
            throw in.unexpected("the end of the file");
        }
        if (usages == null || !keys.contains("dependent_vec")) {
            throw in.error("the key \"" + (usages == null ? "op_usage_vec" : "dependent_vec") + "\" is missing");
        }
        return Tapes.of(usages.finish(outputs.build().toArray()), parameterValues());
    }

    private void readValue(String key) throws GraphFormatException {
        switch (key) {
            case Vocabulary.EXTENSION_KEY -> readVersion();
            case "function_name" -> name = in.string();
            case "n_dynamic_ind" -> parameterCount = in.count();
            case "n_variable_ind" -> inputCount = in.count();
            case "op_define_vec" -> list(key, this::readDefinition);
            case "constant_vec" -> list(key, () -> constants.add(in.number()));
            case "op_usage_vec" -> readUsages();
            case "dependent_vec" -> list(key, () -> outputs.add(in.integer()));
            default -> {
                if (!extended || nested || !(key.equals("dynamic_vec") || key.equals("checkpoint_vec"))) {
                    throw in.error("\"" + key + "\" is not a key of CppAD's JSON AD graph");
                }
                list(key, key.equals("dynamic_vec") ? () -> parameters.add(in.number()) : this::readCheckpoint);
            }
        }
    }

    private void readVersion() throws GraphFormatException {
        int version = in.integer();
        if (version != Vocabulary.EXTENSION_VERSION) {
            throw in.error("the file has version " + version
                    + " of the extension, but this Tapeline reads only version " + Vocabulary.EXTENSION_VERSION);
        }
        if (keys.size() > 1) {
            throw in.error("\"" + Vocabulary.EXTENSION_KEY + "\" must be the first key");
        }
        extended = true;
    }

    private void readDefinition() throws GraphFormatException {
        int code = 0;
        int arity = 0;
        String operator = "";
        in.expect('{');
        do {
            String key = in.string();
            in.expect(':');
            switch (key) {
                case "op_code" -> code = in.integer();
                case "name" -> operator = in.string();
                case "n_arg" -> arity = in.integer();
                default -> throw in.error("\"" + key + "\" is not a key of an operator's definition");
            }
        } while (in.accept(','));
        in.expect('}');
        if (!Vocabulary.isKnown(operator) || (Vocabulary.isExtended(operator) && !extended)) {
            throw in.error("\"" + operator + "\" is not an operator of CppAD's JSON AD graph");
        }
        if (code != operators.size() + 1) {
            throw in.error(
                    "the op_code of \"" + operator + "\" is " + code + ", but must be " + (operators.size() + 1));
        }
        if (arity != Vocabulary.arity(operator)) {
            throw in.error(
                    "the n_arg of \"" + operator + "\" is " + arity + ", but must be " + Vocabulary.arity(operator));
        }
        operators.add(operator);
    }

    private void readUsages() throws GraphFormatException {
        for (String key : BEFORE_USAGE) {
            if (!keys.contains(key)) {
                throw in.error("the key \"" + key + "\" must come before \"op_usage_vec\"");
            }
        }
        in.charge((long) inputCount + parameterCount);
        GraphBuilder builder = new GraphBuilder(inputCount, parameterCount, 0);
        UsageReader reader = new UsageReader(
                in, callees, operators, extended, builder, constants.build().toArray());
        list("op_usage_vec", reader::readUsage);
        usages = reader;
    }

    private void readCheckpoint() throws GraphFormatException {
        GraphReader inner = new GraphReader(in, callees, true);
        Tape tape = inner.read();
        callees.define(Vocabulary.unescaped(inner.name), tape);
    }

    private double[] parameterValues() throws GraphFormatException {
        double[] values = keys.contains("dynamic_vec")
                ? parameters.build().toArray()
                : DoubleStream.generate(() -> Double.NaN).limit(parameterCount).toArray();
        if (values.length != parameterCount) {
            throw in.error("dynamic_vec has " + values.length + " entries, but n_dynamic_ind is " + parameterCount);
        }
        return values;
    }

    private void list(String key, Tokens.Element element) throws GraphFormatException {
        in.expect('[');
        in.counted(key, () -> {
            in.charge(1);
            element.read();
        });
        in.expect(']');
    }
}
