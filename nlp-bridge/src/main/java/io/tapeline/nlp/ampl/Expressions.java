package io.tapeline.nlp.ampl;

import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.graph.Simplifier;
import java.io.IOException;
import java.util.Arrays;

/** Reads expressions, which are in prefix form, into a graph. Its stack is a list, so depth has no limit of its own. */
final class Expressions {
    private static final int UNDEFINED = Integer.MIN_VALUE;

    private final Source in;
    private final Simplifier builder;
    private final Operators operators;
    private final int variableCount;
    private final int[] defined;
    // For each operator that waits: its number, and how many operands it still lacks.
    private final IntList waiting = new IntList();
    private final IntList lacking = new IntList();
    /** For each of them, where its operands start among those read. */
    private final IntList starts = new IntList();

    private final IntList operands = new IntList();

    Expressions(Source in, Simplifier builder, Header header) {
        this.in = in;
        this.builder = builder;
        operators = new Operators(builder);
        variableCount = header.variables;
        defined = new int[(int) header.definedVariables];
        Arrays.fill(defined, UNDEFINED);
    }

    /** Reads a V segment, after its letter. */
    void define() throws IOException {
        int index = in.index("variable", variableCount + defined.length) - variableCount;
        if (index < 0 || defined[index] != UNDEFINED) {
            throw in.error("variable " + (index + variableCount) + " cannot be defined here");
        }
        int terms = in.count("linear terms");
        in.integer();
        in.endLine();
        int linear = linear(terms, true);
        defined[index] = plus(read(), linear);
    }

    /** Reads lines of a variable and its coefficient, and returns their sum. */
    int linear(int count, boolean mayBeDefined) throws IOException {
        int sum = builder.constant(0);
        for (int k = 0; k < count; k++) {
            in.charge(1);
            int variable = mayBeDefined ? variable() : in.index("variable", variableCount);
            double coefficient = in.number();
            in.endLine();
            sum = coefficient == 0 ? sum : plus(sum, builder.scale(coefficient, variable));
        }
        return sum;
    }

    int plus(int x, int y) {
        return isZero(x) ? y : isZero(y) ? x : builder.add(x, y);
    }

    int read() throws IOException {
        while (true) {
            int value = next();
            while (value != UNDEFINED) {
                if (waiting.isEmpty()) {
                    return value;
                }
                value = supply(value);
            }
        }
    }

    /** Reads one line, and returns its value unless it is an operator that waits. */
    private int next() throws IOException {
        in.charge(1);
        int key = in.key();
        if (key == 'o') {
            return operator();
        }
        int value = key == 'v' ? variable() : builder.constant(constant(key));
        in.endLine();
        return value;
    }

    private double constant(int key) throws IOException {
        return switch (key) {
            case 'n' -> in.number();
            case 's' -> in.shortInteger();
            case 'l' -> in.integer();
            case 'f' -> throw in.unsupported("imported functions");
            case 'h' -> throw in.unsupported("strings");
            case -1 -> throw in.error("the file is cut off");
            default -> throw in.error("expected an operator, a number or a variable, but found '" + (char) key + "'");
        };
    }

    private int variable() throws IOException {
        int index = in.index("variable", variableCount + defined.length);
        if (index >= variableCount && defined[index - variableCount] == UNDEFINED) {
            throw in.error("variable " + index + " is used before its definition");
        }
        return index < variableCount ? index : defined[index - variableCount];
    }

    private int operator() throws IOException {
        int operator = in.integer();
        int count = Operators.arity(operator);
        if (count == Operators.UNKNOWN) {
            String name = Operators.refused(operator);
            throw name == null ? in.error("there is no operator o" + operator) : in.unsupported("the operator " + name);
        }
        in.endLine();
        if (count == Operators.LIST) {
            count = in.count("operands");
            if (count == 0) {
                throw in.error("the operator o" + operator + " has no operands");
            }
            in.endLine();
        }
        if (operator == Operators.PIECEWISE) {
            return piecewise(count);
        }
        waiting.add(operator);
        lacking.add(count);
        starts.add(operands.size());
        return UNDEFINED;
    }

    private int piecewise(int slopes) throws IOException {
        in.charge(4L * slopes);
        double[] data = new double[2 * slopes - 1];
        for (int i = 0; i < data.length; i++) {
            data[i] = constant(in.key());
            if (i % 2 == 1 && i > 1 && data[i] < data[i - 2]) {
                throw in.error("the breakpoints of a piecewise-linear term must not fall");
            }
            in.endLine();
        }
        if (in.key() != 'v') {
            throw in.error("a piecewise-linear term must end with a variable");
        }
        int value = operators.piecewise(data, variable());
        in.endLine();
        return value;
    }

    /** Gives the last operator an operand, and returns its value if that was its last. */
    private int supply(int operand) {
        int top = waiting.size() - 1;
        int operator = waiting.get(top);
        int arity = Operators.arity(operator);
        boolean combines = arity != 3 && operands.size() > starts.get(top);
        operands.add(combines ? operators.binary(operator, operands.removeLast(), operand) : operand);
        lacking.set(top, lacking.get(top) - 1);
        if (lacking.get(top) > 0) {
            return UNDEFINED;
        }
        waiting.removeLast();
        lacking.removeLast();
        starts.removeLast();
        int last = operands.removeLast();
        if (arity == 3) {
            int then = operands.removeLast();
            return builder.select(operands.removeLast(), then, last);
        }
        return arity == 1 ? operators.unary(operator, last) : last;
    }

    private boolean isZero(int ref) {
        return ref < 0 && builder.constantAt(ref) == 0;
    }
}
