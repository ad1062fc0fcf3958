package io.tapeline.ad.file;

import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.atomic.Checkpoint;
import io.tapeline.ad.atomic.ImplicitFunction;
import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.loop.Loop;
import io.tapeline.ad.numeric.PiecewisePolynomial;
import io.tapeline.ad.op.Op;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Writes the keys of a graph file. Its head depends on its body, so each graph is gone through twice. */
final class GraphWriter {
    private final Graph graph;
    private final double[] parameters;
    private final boolean exact;
    /** The numbers of the checkpoints, implicit functions, tables, loop bodies and rows of data. */
    private final IdentityHashMap<Object, Integer> stored = new IdentityHashMap<>();

    /** Each comes after those that it calls. */
    private final List<Part> checkpoints = new ArrayList<>();

    private final List<PiecewisePolynomial> tables = new ArrayList<>();

    /** For each array of rows, a loop that reads it. */
    private final List<Loop> data = new ArrayList<>();

    private final Map<String, Object> atomics = new HashMap<>();

    /** The lowest version of the extension that has all that the file needs, or 0 if it needs none. */
    private int version;

    private record Part(String name, Graph graph) {}

    /** If it need not be exact, the graph must have been lowered. */
    GraphWriter(Graph graph, double[] parameters, boolean exact) {
        this.graph = graph;
        this.parameters = parameters;
        this.exact = exact;
        version = Arrays.stream(parameters).allMatch(Double::isNaN) ? 0 : 1;
        survey(graph);
    }

    void write(Writer out) throws IOException {
        out.write("{\n");
        if (version > 0) {
            out.write(key(OperatorNames.EXTENSION_KEY) + version + ",\n");
            list(
                    out,
                    "dynamic_vec",
                    Arrays.stream(parameters).mapToObj(GraphWriter::number).toList());
            writeTables(out);
            writeData(out);
            out.write(",\n" + key("checkpoint_vec") + "[ " + checkpoints.size() + ", [");
            for (int i = 0; i < checkpoints.size(); i++) {
                out.write(i == 0 ? "\n{\n" : ",\n{\n");
                write(out, checkpoints.get(i));
                out.write("}");
            }
            out.write(" ] ],\n");
        }
        write(out, new Part("", graph));
        out.write("}\n");
    }

    private void writeTables(Writer out) throws IOException {
        for (int i = 0; i < tables.size(); i++) {
            PiecewisePolynomial table = tables.get(i);
            out.write(i == 0 ? ",\n" + key("table_vec") + "[ " + tables.size() + ", [" : ",");
            out.write("\n[ " + table.degree());
            for (DoubleStream numbers : List.of(table.grid(0), table.grid(1), table.values())) {
                out.write(", ");
                list(out, numbers.mapToObj(Double::toString).toList());
            }
            out.write(i == tables.size() - 1 ? " ] ] ]" : " ]");
        }
    }

    private void writeData(Writer out) throws IOException {
        for (int i = 0; i < data.size(); i++) {
            Loop loop = data.get(i);
            out.write(i == 0 ? ",\n" + key("data_vec") + "[ " + data.size() + ", [" : ",");
            out.write("\n[ " + loop.count() + ", [");
            for (int r = 0; r < loop.count(); r++) {
                double[] row = loop.row(r);
                out.write((r == 0 ? "\n[ " : ",\n[ ") + row.length + ", [ "
                        + Arrays.stream(row).mapToObj(GraphWriter::number).collect(Collectors.joining(", ")) + " ] ]");
            }
            out.write(i == data.size() - 1 ? " ] ] ] ]" : " ] ]");
        }
    }

    private static String number(double value) {
        return Double.isFinite(value) ? Double.toString(value) : "\"" + value + "\"";
    }

    private void write(Writer out, Part part) throws IOException {
        Graph g = part.graph;
        UsageWriter dry = usages(g, Writer.nullWriter());
        List<String> definitions = new ArrayList<>();
        for (String name : dry.operators()) {
            int arity = OperatorNames.arity(name);
            definitions.add("{ \"op_code\":" + (definitions.size() + 1) + ", \"name\":\"" + name + "\""
                    + (arity == 0 ? "" : ", \"n_arg\":" + arity) + " }");
        }
        out.write(key("function_name") + quoted(part.name) + ",\n");
        list(out, "op_define_vec", definitions);
        out.write(",\n" + key("n_dynamic_ind") + g.parameterCount() + ",\n" + key("n_variable_ind") + g.inputCount()
                + ",\n");
        list(out, "constant_vec", dry.constants().mapToObj(Double::toString).toList());
        out.write(",\n" + key("op_usage_vec") + "[ " + dry.usageCount() + ", [");
        UsageWriter written = usages(g, out);
        out.write(" ] ],\n");
        list(out, "dependent_vec", written.outputs().mapToObj(Integer::toString).toList());
        out.write("\n");
    }

    private UsageWriter usages(Graph g, Writer out) throws IOException {
        UsageWriter usages = new UsageWriter(g, out, this::quoted, stored, exact);
        usages.write();
        return usages;
    }

    /** Finds the functions that the file must hold, and its version. */
    private void survey(Graph g) {
        for (int node = g.leafCount(); node < g.size(); node++) {
            Op op = g.op(node);
            if (op == Op.CALL) {
                survey(g.site(node));
            } else if (op == Op.PRINT) {
                need(
                        isPlain(g.caption(node).before())
                                        && isPlain(g.caption(node).after())
                                ? 0
                                : 1);
            } else {
                need(UsageWriter.version(g, node));
            }
        }
    }

    private void survey(CallSite site) {
        CallSite primal = site.primal();
        Object function = site.function();
        if (stored.containsKey(function)) {
            return;
        }
        if (function instanceof Loop loop) {
            survey(loop);
        } else if (primal != null) {
            need(1);
            survey(primal);
        } else if (function instanceof Checkpoint) {
            GraphBuilder body = new GraphBuilder(site.argumentCount(), 0, 0);
            int[] results =
                    site.expand(body, IntStream.range(0, site.argumentCount()).toArray());
            store(function, site.name(), body.build(Objects.requireNonNull(results)));
            need(1);
        } else if (function instanceof ImplicitFunction implicit) {
            store(function, site.name(), Tapes.graph(implicit.equations()));
            need(2);
        } else if (function instanceof PiecewisePolynomial table) {
            tables.add(table);
            stored.put(table, tables.size());
            need(2);
        } else {
            if (!atomics.computeIfAbsent(site.name(), name -> function).equals(function)) {
                throw new IllegalArgumentException("the tape calls two atomic functions named \"" + site.name()
                        + "\", which a file could not tell apart");
            }
            need(!isPlain(site.name()) || site.id() < 0 || OperatorNames.BUILT_IN_ATOMICS.contains(function) ? 1 : 0);
        }
    }

    private void survey(Loop loop) {
        if (!stored.containsKey(loop.body())) {
            store(loop.body(), loop.name(), loop.body().graph());
        }
        if (loop.body().graph().parameterCount() > 0 && !stored.containsKey(loop.rows())) {
            data.add(loop);
            stored.put(loop.rows(), data.size());
        }
        need(2);
    }

    private void store(Object function, String name, Graph body) {
        survey(body);
        checkpoints.add(new Part(name, body));
        stored.put(function, checkpoints.size());
    }

    private void need(int needed) {
        version = exact ? Math.max(version, needed) : 0;
    }

    private static boolean isPlain(String text) {
        return text.indexOf('"') < 0 && StandardCharsets.UTF_8.newEncoder().canEncode(text);
    }

    private String quoted(String text) {
        return "\"" + (version > 0 ? OperatorNames.escaped(text) : text.replace('"', '\'')) + "\"";
    }

    private static String key(String name) {
        return "\"" + name + "\" : ";
    }

    private static void list(Writer out, String name, List<String> elements) throws IOException {
        out.write(key(name));
        list(out, elements);
    }

    private static void list(Writer out, List<String> elements) throws IOException {
        out.write("[ " + elements.size() + ", [");
        for (int i = 0; i < elements.size(); i++) {
            out.write((i == 0 ? "\n" : ",\n") + elements.get(i));
        }
        out.write(" ] ]");
    }
}
