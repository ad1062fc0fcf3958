package io.tapeline.ad.file;

import io.tapeline.ad.Atomic;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.numeric.PiecewisePolynomial;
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

    private final Tokenizer in;
    private final Callees callees;
    private final boolean nested;
    private final Set<String> keys = new HashSet<>();
    private final List<String> operators = new ArrayList<>();
    private final DoubleStream.Builder constants = DoubleStream.builder();
    private final DoubleStream.Builder parameters = DoubleStream.builder();
    private final IntStream.Builder outputs = IntStream.builder();
    /** Of the extension, or 0 for a file without it. */
    private int version;

    private String name = "";
    private int parameterCount;
    private int inputCount;
    private @Nullable UsageReader usages;

    GraphReader(Tokenizer in, Atomic... atomics) {
        this(in, new Callees(in, atomics), 0);
    }

    /** A checkpoint's graph has the version of its file. */
    private GraphReader(Tokenizer in, Callees callees, int outerVersion) {
        this.in = in;
        this.callees = callees;
        nested = outerVersion > 0;
        version = outerVersion;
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
            case OperatorNames.EXTENSION_KEY -> readVersion();
            case "function_name" -> name = in.string();
            case "n_dynamic_ind" -> parameterCount = in.count();
            case "n_variable_ind" -> inputCount = in.count();
            case "op_define_vec" -> list(key, this::readDefinition);
            case "constant_vec" -> list(key, () -> constants.add(in.number()));
            case "op_usage_vec" -> readUsages();
            case "dependent_vec" -> list(key, () -> outputs.add(in.integer()));
            case "dynamic_vec" -> extendedList(key, 1, () -> parameters.add(in.number()));
            case "checkpoint_vec" -> extendedList(key, 1, this::readCheckpoint);
            case "table_vec" -> extendedList(key, 2, this::readTable);
            case "data_vec" -> extendedList(key, 2, this::readRows);
            default -> throw unknownKey(key);
        }
    }

    private void extendedList(String key, int since, Tokenizer.Element element) throws GraphFormatException {
        if (version < since || nested) {
            throw unknownKey(key);
        }
        list(key, element);
    }

    private GraphFormatException unknownKey(String key) {
        return in.error("\"" + key + "\" is not a key of " + format());
    }

    private String format() {
        return version == 0 ? "CppAD's JSON AD graph" : "version " + version + " of the extension";
    }

    private void readVersion() throws GraphFormatException {
        version = in.integer();
        if (version < 1 || version > OperatorNames.EXTENSION_VERSION) {
            throw in.error(
                    "the file has version " + version + " of the extension, but this Tapeline reads only versions 1 to "
                            + OperatorNames.EXTENSION_VERSION);
        }
        if (keys.size() > 1) {
            throw in.error("\"" + OperatorNames.EXTENSION_KEY + "\" must be the first key");
        }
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
        if (!OperatorNames.isKnown(operator) || OperatorNames.version(operator) > version) {
            throw in.error("\"" + operator + "\" is not an operator of " + format());
        }
        if (code != operators.size() + 1) {
            throw in.error(
                    "the op_code of \"" + operator + "\" is " + code + ", but must be " + (operators.size() + 1));
        }
        if (arity != OperatorNames.arity(operator)) {
            throw in.error(
                    "the n_arg of \"" + operator + "\" is " + arity + ", but must be " + OperatorNames.arity(operator));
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
                in, callees, operators, version > 0, builder, constants.build().toArray());
        list("op_usage_vec", reader::readUsage);
        usages = reader;
    }

    private void readCheckpoint() throws GraphFormatException {
        GraphReader inner = new GraphReader(in, callees, version);
        Tape tape = inner.read();
        callees.define(OperatorNames.unescaped(inner.name), tape);
    }

    private void readTable() throws GraphFormatException {
        in.expect('[');
        int degree = in.integer();
        double[] xGrid = nextNumbers("a table's first grid");
        double[] yGrid = nextNumbers("a table's second grid");
        double[] values = nextNumbers("a table's values");
        in.expect(']');
        try {
            callees.define(new PiecewisePolynomial(degree, xGrid, yGrid.length == 0 ? null : yGrid, values));
        } catch (IllegalArgumentException e) {
            throw in.error("in the table that ends here, " + e.getMessage());
        }
    }

    private void readRows() throws GraphFormatException {
        List<double[]> rows = new ArrayList<>();
        list("a loop's data", () -> {
            double[] row = numbers("a row of data");
            if (!rows.isEmpty() && row.length != rows.get(0).length) {
                throw in.error("row " + rows.size() + " of the data has " + row.length + " entries, but row 0 has "
                        + rows.get(0).length);
            }
            rows.add(row);
        });
        callees.define(rows.toArray(double[][]::new));
    }

    private double[] nextNumbers(String what) throws GraphFormatException {
        in.expect(',');
        return numbers(what);
    }

    private double[] numbers(String what) throws GraphFormatException {
        DoubleStream.Builder numbers = DoubleStream.builder();
        list(what, () -> numbers.add(in.number()));
        return numbers.build().toArray();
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

    private void list(String key, Tokenizer.Element element) throws GraphFormatException {
        in.expect('[');
        in.counted(key, () -> {
            in.charge(1);
            element.read();
        });
        in.expect(']');
    }
}
