package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes one segment as a class whose single method is straight-line code. */
final class SegmentWriter {

    private static final int PORTS = 1;
    private static final int CALL = 2;
    private static final int WORK = 3;
    private static final int INTERPRETER = 4;

    private final Graph graph;
    private final Wiring wiring;
    private final Schedule schedule;
    private final MethodClass type = new MethodClass(Segment.class, "([[DI[DLjava/util/function/IntConsumer;)I");
    private final MethodVisitor code = type.code;
    private final Map<Integer, Integer> localOfNode = new HashMap<>();
    private final Map<Integer, Integer> localOfPort = new HashMap<>();
    private final Deque<Integer> freeLocals = new ArrayDeque<>();
    private int nextLocal = INTERPRETER + 1;

    private SegmentWriter(Graph graph, Wiring wiring, Schedule schedule) {
        this.graph = graph;
        this.wiring = wiring;
        this.schedule = schedule;
    }

    static Segment write(Graph graph, Wiring wiring, Schedule schedule, int segment) {
        return new SegmentWriter(graph, wiring, schedule).write(segment);
    }

    /** The share of a segment that an operator takes, its inlined body included. */
    static int weight(Op op) {
        return op == Op.RESULT ? 0 : MethodClass.isInstruction(op) ? 1 : op.shape() == Op.Shape.CONTROLLED ? 2 : 5;
    }

    private Segment write(int segment) {
        int to = schedule.end(segment);
        boolean skips = false;
        for (int at = schedule.start(segment); at < to; at++) {
            int step = schedule.step(at);
            if (step < 0) {
                address(wiring.entryOfOutput(~step));
                loadOperands(at);
                code.visitInsn(Opcodes.DASTORE);
            } else if (Schedule.isInterpreted(graph, step)) {
                interpret(step);
            } else if (graph.op(step).isSkip()) {
                skip(at, schedule.segmentAfter(step) - segment);
                skips = true;
            } else {
                compute(graph.op(step), at);
                keep(step, schedule.lastUse(step) >= to);
            }
        }
        if (!skips) {
            type.push(1);
        }
        code.visitInsn(Opcodes.IRETURN);
        return type.load(Segment.class);
    }

    private void interpret(int node) {
        if (graph.op(node) != Op.RESULT) {
            code.visitVarInsn(Opcodes.ALOAD, INTERPRETER);
            type.push(node);
            code.visitMethodInsn(
                    Opcodes.INVOKEINTERFACE, Type.getInternalName(IntConsumer.class), "accept", "(I)V", true);
        }
    }

    /** A segment's last step. It leaves the segment's result on the stack. */
    private void skip(int at, int distance) {
        boolean ifHolds = graph.op(schedule.step(at)) == Op.SKIP_IF;
        code.visitLdcInsn(ifHolds ? distance : 1.0);
        code.visitLdcInsn(ifHolds ? 1.0 : distance);
        compute(Op.SELECT, at);
        code.visitInsn(Opcodes.D2I);
    }

    private void compute(Op op, int at) {
        type.compute(op, () -> loadOperands(at));
    }

    private void keep(int node, boolean crossesCut) {
        int local = newLocal(node);
        code.visitVarInsn(Opcodes.DSTORE, local);
        if (crossesCut) {
            code.visitVarInsn(Opcodes.ALOAD, WORK);
            type.push(schedule.slot(node));
            code.visitVarInsn(Opcodes.DLOAD, local);
            code.visitInsn(Opcodes.DASTORE);
        }
    }

    private void loadOperands(int at) {
        int[] refs = schedule.reads(at);
        Arrays.stream(refs).forEach(this::load);
        for (int ref : refs) {
            if (ref >= 0 && schedule.lastUse(ref) == at && localOfNode.containsKey(ref)) {
                freeLocals.push(localOfNode.remove(ref));
            }
        }
    }

    private void load(int ref) {
        Integer local = localOfNode.get(ref);
        if (ref < 0) {
            code.visitLdcInsn(graph.constant(ref));
        } else if (local != null) {
            code.visitVarInsn(Opcodes.DLOAD, local);
        } else {
            if (ref < graph.leafCount()) {
                address(ref);
            } else if (Schedule.isInterpreted(graph, ref)) {
                address(wiring.interpreterPort(), graph.base() + ref);
            } else {
                code.visitVarInsn(Opcodes.ALOAD, WORK);
                type.push(schedule.slot(ref));
            }
            code.visitInsn(Opcodes.DALOAD);
            code.visitInsn(Opcodes.DUP2);
            code.visitVarInsn(Opcodes.DSTORE, newLocal(ref));
        }
    }

    private int newLocal(int node) {
        int local = freeLocals.isEmpty() ? twoLocals() : freeLocals.pop();
        localOfNode.put(node, local);
        return local;
    }

    private int twoLocals() {
        nextLocal += 2;
        return nextLocal - 2;
    }

    /** Pushes the array and the index of a leaf or an output. */
    private void address(int entry) {
        address(wiring.port(entry), wiring.index(entry));
    }

    private void address(int port, int index) {
        int local = localOfPort.computeIfAbsent(port, this::openPort);
        code.visitVarInsn(Opcodes.ALOAD, local);
        type.push(index);
        if (wiring.stride(port) != 0) {
            code.visitVarInsn(Opcodes.ILOAD, local + 1);
            code.visitInsn(Opcodes.IADD);
        }
    }

    /** Keeps a port's array and this call's offset in two locals. */
    private int openPort(int port) {
        int local = twoLocals();
        code.visitVarInsn(Opcodes.ALOAD, PORTS);
        type.push(port);
        code.visitInsn(Opcodes.AALOAD);
        code.visitVarInsn(Opcodes.ASTORE, local);
        code.visitVarInsn(Opcodes.ILOAD, CALL);
        type.push(wiring.stride(port));
        code.visitInsn(Opcodes.IMUL);
        code.visitVarInsn(Opcodes.ISTORE, local + 1);
        return local;
    }
}
