package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Functions;
import io.tapeline.ad.op.Op;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntConsumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes one segment as a class whose single method is straight-line code. */
final class SegmentWriter {
    /** HotSpot leaves a longer method to its bytecode interpreter for good. */
    static final int METHOD_LIMIT = 8000;

    private static final String CLASS = Type.getInternalName(Segment.class) + "Code";
    private static final String OBJECT = Type.getInternalName(Object.class);
    private static final int PORTS = 1;
    private static final int CALL = 2;
    private static final int WORK = 3;
    private static final int INTERPRETER = 4;

    private final Graph graph;
    private final Wiring wiring;
    private final Schedule schedule;
    private final ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    private final MethodVisitor code;
    private final Set<Op> called = EnumSet.noneOf(Op.class);
    private final Map<Integer, Integer> localOfNode = new HashMap<>();
    private final Map<Integer, Integer> localOfPort = new HashMap<>();
    private final Deque<Integer> freeLocals = new ArrayDeque<>();
    private int nextLocal = INTERPRETER + 1;

    private SegmentWriter(Graph graph, Wiring wiring, Schedule schedule) {
        this.graph = graph;
        this.wiring = wiring;
        this.schedule = schedule;
        type.visit(
                Opcodes.V17, Opcodes.ACC_FINAL, CLASS, null, OBJECT, new String[] {Type.getInternalName(Segment.class)
                });
        code = type.visitMethod(Opcodes.ACC_PUBLIC, "run", "([[DI[DLjava/util/function/IntConsumer;)I", null, null);
    }

    static byte[] write(Graph graph, Wiring wiring, Schedule schedule, int segment) {
        return new SegmentWriter(graph, wiring, schedule).write(segment);
    }

    /** The share of a segment that an operator takes, its inlined body included. */
    static int weight(Op op) {
        return op == Op.RESULT ? 0 : instruction(op) != Opcodes.NOP ? 1 : op.shape() == Op.Shape.CONTROLLED ? 2 : 5;
    }

    private static int instruction(Op op) {
        return switch (op) {
            case ADD -> Opcodes.DADD;
            case SUB -> Opcodes.DSUB;
            case MUL -> Opcodes.DMUL;
            case DIV -> Opcodes.DDIV;
            case NEG -> Opcodes.DNEG;
            default -> Opcodes.NOP;
        };
    }

    private byte[] write(int segment) {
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
                compute(at, graph.op(step));
                keep(step, schedule.lastUse(step) >= to);
            }
        }
        if (!skips) {
            push(1);
        }
        code.visitInsn(Opcodes.IRETURN);
        Label end = new Label();
        code.visitLabel(end);
        if (end.getOffset() >= METHOD_LIMIT) {
            throw new IllegalStateException("a segment of " + end.getOffset() + " bytes would never be JIT-compiled");
        }
        code.visitMaxs(0, 0);
        writeInitializers();
        return type.toByteArray();
    }

    private void interpret(int node) {
        if (graph.op(node) != Op.RESULT) {
            code.visitVarInsn(Opcodes.ALOAD, INTERPRETER);
            push(node);
            code.visitMethodInsn(
                    Opcodes.INVOKEINTERFACE, Type.getInternalName(IntConsumer.class), "accept", "(I)V", true);
        }
    }

    /** A segment's last step. It leaves the segment's result on the stack. */
    private void skip(int at, int distance) {
        boolean ifHolds = graph.op(schedule.step(at)) == Op.SKIP_IF;
        code.visitLdcInsn(ifHolds ? distance : 1.0);
        code.visitLdcInsn(ifHolds ? 1.0 : distance);
        loadOperands(at);
        callFunction("select");
        code.visitInsn(Opcodes.D2I);
    }

    private void callFunction(String name) {
        code.visitMethodInsn(Opcodes.INVOKESTATIC, Type.getInternalName(Functions.class), name, "(DDD)D", false);
    }

    private void compute(int at, Op op) {
        if (instruction(op) != Opcodes.NOP) {
            loadOperands(at);
            code.visitInsn(instruction(op));
        } else if (op.shape() == Op.Shape.CONTROLLED) {
            loadOperands(at);
            callFunction(op == Op.SELECT ? "select" : "gatedMul");
        } else {
            called.add(op);
            Type function = functionType(op);
            code.visitFieldInsn(Opcodes.GETSTATIC, CLASS, op.name(), function.getDescriptor());
            loadOperands(at);
            String signature = op.shape() == Op.Shape.UNARY ? "(D)D" : "(DD)D";
            code.visitMethodInsn(Opcodes.INVOKEINTERFACE, function.getInternalName(), "applyAsDouble", signature, true);
        }
    }

    private void keep(int node, boolean crossesCut) {
        int local = newLocal(node);
        code.visitVarInsn(Opcodes.DSTORE, local);
        if (crossesCut) {
            code.visitVarInsn(Opcodes.ALOAD, WORK);
            push(schedule.slot(node));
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
                push(schedule.slot(ref));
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
        push(index);
        if (wiring.stride(port) != 0) {
            code.visitVarInsn(Opcodes.ILOAD, local + 1);
            code.visitInsn(Opcodes.IADD);
        }
    }

    /** Keeps a port's array and this call's offset in two locals. */
    private int openPort(int port) {
        int local = twoLocals();
        code.visitVarInsn(Opcodes.ALOAD, PORTS);
        push(port);
        code.visitInsn(Opcodes.AALOAD);
        code.visitVarInsn(Opcodes.ASTORE, local);
        code.visitVarInsn(Opcodes.ILOAD, CALL);
        push(wiring.stride(port));
        code.visitInsn(Opcodes.IMUL);
        code.visitVarInsn(Opcodes.ISTORE, local + 1);
        return local;
    }

    private void push(int value) {
        if (value <= Short.MAX_VALUE) {
            code.visitIntInsn(Opcodes.SIPUSH, value);
        } else {
            code.visitLdcInsn(value);
        }
    }

    /** The constructor, and a constant for the function of each operator that is called. */
    private void writeInitializers() {
        MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, OBJECT, "<init>", "()V", false);
        constructor.visitInsn(Opcodes.RETURN);
        constructor.visitMaxs(0, 0);

        MethodVisitor statics = type.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
        Type ops = Type.getType(Op.class);
        for (Op op : called) {
            Type function = functionType(op);
            type.visitField(Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, op.name(), function.getDescriptor(), null, null);
            statics.visitFieldInsn(Opcodes.GETSTATIC, ops.getInternalName(), op.name(), ops.getDescriptor());
            statics.visitMethodInsn(
                    Opcodes.INVOKEVIRTUAL, ops.getInternalName(), "function", "()L" + OBJECT + ";", false);
            statics.visitTypeInsn(Opcodes.CHECKCAST, function.getInternalName());
            statics.visitFieldInsn(Opcodes.PUTSTATIC, CLASS, op.name(), function.getDescriptor());
        }
        statics.visitInsn(Opcodes.RETURN);
        statics.visitMaxs(0, 0);
    }

    private static Type functionType(Op op) {
        return Type.getType(op.shape() == Op.Shape.UNARY ? DoubleUnaryOperator.class : DoubleBinaryOperator.class);
    }
}
