package io.tapeline.ad.loop;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.transform.Optimizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A pure graph as steps on vectors, with one row of data in each lane. What is the same for all rows is computed once,
 * as scalars. A product that is used once is fused into the addition or the sum that uses it.
 */
final class RowPlan {
    /** Beyond this many live vectors, they would outgrow the caches by far. */
    private static final int MAX_SLOTS = 16_384;

    private static final int NONE = Integer.MIN_VALUE;

    /** What a step does, with the vectors x, y and w, the scalar s and the result z. */
    enum Kind {
        /** z = op(x, y, w). */
        APPLY,
        /** z = s. */
        BROADCAST,
        /** z = s x. */
        SCALE,
        /** z = y + s x. */
        ADD_SCALED,
        /** z = w + x y. */
        ADD_PRODUCT,
        /** Adds the lanes of x to sum z. */
        SUM,
        /** Adds those of op(x, y, w), which is a plain or gated product. */
        DOT,
        /** Writes the lanes of x as kept value z. */
        KEEP
    }

    /** The operands and most results are refs at first, and slots in the finished plan. */
    record Step(Kind kind, Op op, int z, int x, int y, int w, int scalar) {
        boolean makesVector() {
            return kind != Kind.SUM && kind != Kind.DOT && kind != Kind.KEEP;
        }

        IntStream reads() {
            return IntStream.of(x, y, w).filter(ref -> ref != NONE).distinct();
        }
    }

    /** From the shared values to the scalars. */
    final Graph scalars;

    final int sharedCount;
    final int inputCount;
    final int rowWidth;
    final int keptCount;
    final int sumCount;

    /** The leaves that are read and differ by row. They have the first slots. */
    final int[] columns;

    final Step[] steps;
    int slotCount;

    private final AtomicBoolean warm = new AtomicBoolean();
    private final double advantage;

    RowPlan(Graph graph, int sharedCount, int sumCount) {
        this.sharedCount = sharedCount;
        this.sumCount = sumCount;
        inputCount = graph.inputCount();
        rowWidth = graph.parameterCount();
        keptCount = graph.outputCount() - sumCount;
        Selection selection = new Selection(graph);
        scalars = Optimizer.prune(graph.withOutputs(selection.scalarRefs.toArray()));
        columns = selection.steps.stream()
                .flatMapToInt(Step::reads)
                .filter(ref -> ref >= sharedCount && ref < graph.leafCount())
                .distinct()
                .sorted()
                .toArray();
        steps = withSlots(selection.steps);
        advantage = advantage(graph);
    }

    boolean beatsCompiledCode() {
        return slotCount <= MAX_SLOTS && advantage > 0;
    }

    /** Has the JIT optimize the loops that this plan uses. */
    void warmUp() {
        if (!warm.getAndSet(true)) {
            new RowSweep(this).warmUp();
        }
    }

    /** The nanoseconds that a row gains over the compiled body, roughly. Only arithmetic is vectorized. */
    private double advantage(Graph graph) {
        double gain = 4 - 0.3 * columns.length;
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            gain += switch (graph.op(node)) {
                case ADD, SUB, MUL, DIV, NEG -> 0.25;
                case SELECT, GATED_MUL, ABS, SQRT, LESS, EITHER -> 0;
                default -> -1.5;
            };
        }
        return gain;
    }

    private Step[] withSlots(List<Step> list) {
        Map<Integer, Integer> lastUse = new HashMap<>();
        IntStream.range(0, list.size()).forEach(at -> list.get(at).reads().forEach(ref -> lastUse.put(ref, at)));
        Map<Integer, Integer> slots = new HashMap<>();
        Arrays.stream(columns).forEach(leaf -> slots.put(leaf, slotCount++));
        IntList free = new IntList();
        Step[] placed = new Step[list.size()];
        for (int at = 0; at < placed.length; at++) {
            Step s = list.get(at);
            int x = slots.getOrDefault(s.x, 0);
            int y = slots.getOrDefault(s.y, 0);
            int w = slots.getOrDefault(s.w, 0);
            for (int ref : s.reads().toArray()) {
                if (lastUse.remove(ref, at)) {
                    free.add(Objects.requireNonNull(slots.remove(ref)));
                }
            }
            int z = !s.makesVector() ? s.z : free.isEmpty() ? slotCount++ : free.removeLast();
            if (s.makesVector()) {
                slots.put(s.z, z);
            }
            placed[at] = new Step(s.kind, s.op, z, x, y, w, s.scalar);
        }
        return placed;
    }

    /** Chooses the steps. An output is handed over as soon as it is known, which frees its vector. */
    private final class Selection {
        final Graph graph;
        final List<Step> steps = new ArrayList<>();
        final IntList scalarRefs = new IntList();
        final BitSet varying = new BitSet();
        final Set<Integer> broadcast = new HashSet<>();
        final int[] uses;
        final BitSet fused = new BitSet();

        Selection(Graph graph) {
            this.graph = graph;
            uses = new int[graph.size()];
            varying.set(sharedCount, graph.leafCount());
            Arrays.stream(graph.outputs()).filter(ref -> ref >= 0).forEach(ref -> uses[ref]++);
            for (int node = graph.leafCount(); node < graph.size(); node++) {
                for (int ref : graph.operands(node)) {
                    if (ref >= 0) {
                        uses[ref]++;
                        varying.set(node, varying.get(node) || varying.get(ref));
                    }
                }
            }
            varying.stream()
                    .filter(node -> graph.op(node) == Op.ADD)
                    .map(this::fusedOperand)
                    .filter(ref -> ref != NONE)
                    .forEach(fused::set);
            Map<Integer, List<Integer>> outputs = IntStream.range(0, graph.outputCount())
                    .boxed()
                    .collect(Collectors.groupingBy(i -> Math.max(graph.leafCount() - 1, graph.output(i))));
            for (int node = graph.leafCount() - 1; node < graph.size(); node++) {
                select(node, outputs.getOrDefault(node, List.of()));
            }
        }

        private void select(int node, List<Integer> outputs) {
            boolean computed = node >= graph.leafCount() && varying.get(node) && !fused.get(node);
            Op op = computed ? graph.op(node) : Op.INPUT;
            if ((op == Op.MUL || op == Op.GATED_MUL)
                    && uses[node] == 1
                    && outputs.size() == 1
                    && outputs.get(0) < sumCount) {
                add(Kind.DOT, op, outputs.get(0), NONE, graph.operands(node));
                return;
            }
            if (computed) {
                compute(node, op);
            }
            for (int i : outputs) {
                add(i < sumCount ? Kind.SUM : Kind.KEEP, op, i < sumCount ? i : i - sumCount, NONE, graph.output(i));
            }
        }

        private void compute(int node, Op op) {
            int product = op == Op.MUL ? node : op == Op.ADD ? fusedOperand(node) : NONE;
            if (product == NONE) {
                add(Kind.APPLY, op, node, NONE, graph.operands(node));
                return;
            }
            int x = varies(graph.first[product]) ? graph.first[product] : graph.second[product];
            int y = graph.first[product] + graph.second[product] - x;
            int addend = graph.first[node] + graph.second[node] - product;
            if (op == Op.MUL && varies(y)) {
                add(Kind.APPLY, op, node, NONE, x, y);
            } else if (op == Op.MUL) {
                add(Kind.SCALE, op, node, y, x);
            } else if (varies(y)) {
                add(Kind.ADD_PRODUCT, op, node, NONE, x, y, addend);
            } else {
                add(Kind.ADD_SCALED, op, node, y, x, addend);
            }
        }

        private int fusedOperand(int sum) {
            return Arrays.stream(graph.operands(sum))
                    .filter(ref -> varies(ref) && graph.op(ref) == Op.MUL && uses[ref] == 1)
                    .max()
                    .orElse(NONE);
        }

        private boolean varies(int ref) {
            return ref >= 0 && varying.get(ref);
        }

        private void add(Kind kind, Op op, int z, int scalar, int... vectors) {
            for (int ref : vectors) {
                if (!varies(ref) && broadcast.add(ref)) {
                    add(Kind.BROADCAST, op, ref, ref);
                }
            }
            if (scalar != NONE) {
                scalarRefs.add(scalar);
            }
            int[] v = IntStream.range(0, 3)
                    .map(i -> i < vectors.length ? vectors[i] : NONE)
                    .toArray();
            steps.add(new Step(kind, op, z, v[0], v[1], v[2], scalarRefs.size() - 1));
        }
    }
}
