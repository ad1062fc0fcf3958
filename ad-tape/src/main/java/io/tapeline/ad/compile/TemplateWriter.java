package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.op.Op;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Writes the code for pieces of one shape. An outside value that is the same for all of them, or always as far away, is
 * addressed directly. The addresses of the others go into a table.
 */
final class TemplateWriter {
    private static final int VALUES = 1;
    private static final int FIRST = 2;
    private static final int TABLE = 3;
    private static final int AT = 4;

    private final Graph graph;
    private final int[] firstNodes;
    private final List<IntBuffer> outsides;
    private final MethodClass type = new MethodClass(Template.class, "([DI[II)V");
    private final MethodVisitor code = type.code;

    /** By operand of the wiring. */
    private final Map<Integer, Integer> locals = new HashMap<>();

    private final IntList tabulated = new IntList();

    /** For each piece, its first node and its outside values. */
    TemplateWriter(Graph graph, int[] firstNodes, List<IntBuffer> outsides) {
        this.graph = graph;
        this.firstNodes = firstNodes;
        this.outsides = outsides;
    }

    Template write(IntBuffer wiring) {
        for (int place = 0; wiring.hasRemaining(); place++) {
            Op op = Op.of(wiring.get());
            boolean stored = wiring.get() != 0;
            int count = graph.operandCount(firstNodes[0] + place);
            type.compute(op, () -> IntStream.range(0, count).forEach(i -> load(wiring.get())));
            int local = newLocal(place);
            code.visitVarInsn(Opcodes.DSTORE, local);
            if (stored) {
                code.visitVarInsn(Opcodes.ALOAD, VALUES);
                pushSum(FIRST, place);
                code.visitVarInsn(Opcodes.DLOAD, local);
                code.visitInsn(Opcodes.DASTORE);
            }
        }
        code.visitInsn(Opcodes.RETURN);
        return type.load(Template.class);
    }

    /** The entries of all pieces, one piece after another. It is complete once the code is written. */
    int[] table() {
        int[] columns = tabulated.toArray();
        return outsides.stream()
                .flatMapToInt(refs -> Arrays.stream(columns).map(i -> graph.base() + refs.get(i)))
                .toArray();
    }

    private void load(int operand) {
        Integer local = locals.get(operand);
        if (local != null) {
            code.visitVarInsn(Opcodes.DLOAD, local);
            return;
        }
        int i = ~operand;
        int ref = outsides.get(0).get(i);
        boolean same = outsides.stream().allMatch(refs -> refs.get(i) == ref);
        if (same && ref < 0) {
            code.visitLdcInsn(graph.constant(ref));
            return;
        }
        code.visitVarInsn(Opcodes.ALOAD, VALUES);
        if (IntStream.range(0, firstNodes.length)
                .allMatch(k -> outsides.get(k).get(i) - firstNodes[k] == ref - firstNodes[0])) {
            pushSum(FIRST, ref - firstNodes[0]);
        } else if (same) {
            type.push(graph.base() + ref);
        } else {
            code.visitVarInsn(Opcodes.ALOAD, TABLE);
            pushSum(AT, tabulated.size());
            code.visitInsn(Opcodes.IALOAD);
            tabulated.add(i);
        }
        code.visitInsn(Opcodes.DALOAD);
        code.visitInsn(Opcodes.DUP2);
        code.visitVarInsn(Opcodes.DSTORE, newLocal(operand));
    }

    private void pushSum(int local, int offset) {
        code.visitVarInsn(Opcodes.ILOAD, local);
        type.push(offset);
        code.visitInsn(Opcodes.IADD);
    }

    private int newLocal(int operand) {
        int local = AT + 1 + 2 * locals.size();
        locals.put(operand, local);
        return local;
    }
}
