package io.tapeline.ad.compile;

import io.tapeline.ad.op.Op;
import io.tapeline.ad.op.ScalarFunctions;
import java.lang.invoke.MethodHandles;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** A class under construction, which implements an interface by one method of straight-line code. */
final class MethodClass {
    /** HotSpot leaves a longer method to its bytecode interpreter for good. */
    private static final int METHOD_LIMIT = 8000;

    private static final String OBJECT = Type.getInternalName(Object.class);

    final MethodVisitor code;

    private final String name;
    private final ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    private final Set<Op> called = EnumSet.noneOf(Op.class);

    /** The method is named {@code run}. */
    MethodClass(Class<?> implemented, String descriptor) {
        name = Type.getInternalName(implemented) + "Code";
        type.visit(
                Opcodes.V17, Opcodes.ACC_FINAL, name, null, OBJECT, new String[] {Type.getInternalName(implemented)});
        code = type.visitMethod(Opcodes.ACC_PUBLIC, "run", descriptor, null, null);
    }

    /** Whether an operator is one instruction of the JVM. */
    static boolean isInstruction(Op op) {
        return instruction(op) != Opcodes.NOP;
    }

    /** Leaves the value of a pure operator on the stack. */
    void compute(Op op, Runnable loadOperands) {
        if (isInstruction(op)) {
            loadOperands.run();
            code.visitInsn(instruction(op));
        } else if (op.shape() == Op.Shape.CONTROLLED) {
            loadOperands.run();
            code.visitMethodInsn(
                    Opcodes.INVOKESTATIC,
                    Type.getInternalName(ScalarFunctions.class),
                    op == Op.SELECT ? "select" : "gatedMul",
                    "(DDD)D",
                    false);
        } else {
            called.add(op);
            Type function = functionType(op);
            code.visitFieldInsn(Opcodes.GETSTATIC, name, op.name(), function.getDescriptor());
            loadOperands.run();
            String signature = op.shape() == Op.Shape.UNARY ? "(D)D" : "(DD)D";
            code.visitMethodInsn(Opcodes.INVOKEINTERFACE, function.getInternalName(), "applyAsDouble", signature, true);
        }
    }

    void push(int value) {
        if (value == (short) value) {
            code.visitIntInsn(Opcodes.SIPUSH, value);
        } else {
            code.visitLdcInsn(value);
        }
    }

    /** Ends the method, and returns an instance. The class is hidden, so it is unloaded once that is dropped. */
    <T> T load(Class<T> implemented) {
        Label end = new Label();
        code.visitLabel(end);
        if (end.getOffset() >= METHOD_LIMIT) {
            throw new IllegalStateException("a method of " + end.getOffset() + " bytes would never be JIT-compiled");
        }
        code.visitMaxs(0, 0);
        writeInitializers();
        try {
            Class<?> loaded = MethodHandles.lookup()
                    .defineHiddenClass(type.toByteArray(), true)
                    .lookupClass();
            return implemented.cast(loaded.getDeclaredConstructor().newInstance());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("generated code could not be loaded", e);
        }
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
            statics.visitFieldInsn(Opcodes.PUTSTATIC, name, op.name(), function.getDescriptor());
        }
        statics.visitInsn(Opcodes.RETURN);
        statics.visitMaxs(0, 0);
    }

    private static Type functionType(Op op) {
        return Type.getType(op.shape() == Op.Shape.UNARY ? DoubleUnaryOperator.class : DoubleBinaryOperator.class);
    }
}
