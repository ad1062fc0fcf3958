package io.tapeline.ad.file;

import io.tapeline.ad.atomic.Checkpoint;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.Site;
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
import java.util.stream.IntStream;

/** Writes the keys of a graph file. Its head depends on its body, so each graph is gone through twice. */
final class GraphWriter {
    private final Graph graph;
    private final double[] parameters;
    private final boolean exact;
    /** Each comes after those that it calls. */
    private final IdentityHashMap<Object, Integer> checkpointNumbers = new IdentityHashMap<>();

    private final List<Part> checkpoints = new ArrayList<>();
    private final Map<String, Object> atomics = new HashMap<>();
    private boolean extended;

    private record Part(String name, Graph graph) {}

    /** If it need not be exact, the graph must have been lowered. */
    GraphWriter(Graph graph, double[] parameters, boolean exact) {
        this.graph = graph;
        this.parameters = parameters;
        this.exact = exact;
        extended = !Arrays.stream(parameters).allMatch(Double::isNaN);
        survey(graph);
    }

    void write(Writer out) throws IOException {
        out.write("{\n");
        if (extended) {
            out.write(key(Vocabulary.EXTENSION_KEY) + Vocabulary.EXTENSION_VERSION + ",\n");
            list(
                    out,
                    "dynamic_vec",
                    Arrays.stream(parameters)
                            .mapToObj(p -> Double.isFinite(p) ? Double.toString(p) : "\"" + p + "\"")
                            .toList());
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

    private void write(Writer out, Part part) throws IOException {
        Graph g = part.graph;
        UsageWriter dry = usages(g, Writer.nullWriter());
        List<String> definitions = new ArrayList<>();
        for (String name : dry.operators()) {
            int arity = Vocabulary.arity(name);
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
        UsageWriter usages = new UsageWriter(g, out, this::quoted, checkpointNumbers, exact);
        usages.write();
        return usages;
    }

    /** Finds the checkpoints, and whether the extension is needed. */
    private void survey(Graph g) {
        for (int node = g.leafCount(); node < g.size(); node++) {
            Op op = g.op(node);
            if (op == Op.CALL) {
                survey(g.site(node));
            } else if (op == Op.PRINT) {
                extended |= exact
                        && !(isPlain(g.caption(node).before())
                                && isPlain(g.caption(node).after()));
            } else {
                extended |= exact && UsageWriter.needsExtension(g, node);
            }
        }
    }

    private void survey(Site site) {
        Site primal = site.primal();
        Object function = site.function();
        if (primal != null) {
            extended = true;
            survey(primal);
        } else if (function instanceof Checkpoint && !checkpointNumbers.containsKey(function)) {
            GraphBuilder body = new GraphBuilder(site.argumentCount(), 0, 0);
            Graph inner = body.build(Objects.requireNonNull(
                    site.expand(body, IntStream.range(0, site.argumentCount()).toArray())));
            survey(inner);
            checkpoints.add(new Part(site.name(), inner));
            checkpointNumbers.put(function, checkpoints.size());
            extended = true;
        } else if (!(function instanceof Checkpoint)) {
            if (!atomics.computeIfAbsent(site.name(), name -> function).equals(function)) {
                throw new IllegalArgumentException("the tape calls two atomic functions named \"" + site.name()
                        + "\", which a file could not tell apart");
            }
            extended |=
                    exact && (!isPlain(site.name()) || site.id() < 0 || Vocabulary.BUILT_IN_ATOMICS.contains(function));
        }
    }

    private static boolean isPlain(String text) {
        return text.indexOf('"') < 0 && StandardCharsets.UTF_8.newEncoder().canEncode(text);
    }

    private String quoted(String text) {
        return "\"" + (extended ? Vocabulary.escaped(text) : text.replace('"', '\'')) + "\"";
    }

    private static String key(String name) {
        return "\"" + name + "\" : ";
    }

    private static void list(Writer out, String name, List<String> elements) throws IOException {
        out.write(key(name) + "[ " + elements.size() + ", [");
        for (int i = 0; i < elements.size(); i++) {
            out.write((i == 0 ? "\n" : ",\n") + elements.get(i));
        }
        out.write(" ] ]");
    }
}
