package io.tapeline.nlp.core;

import io.tapeline.ad.compile.Routine;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** A problem's blocks laid end to end, with the sizes and sparsity that result. Immutable. */
public final class Structure {
    /** A block, used for the repeats from one index up to another. */
    record Run(Block block, int from, int to) {}

    public final int variableCount;
    public final int constraintCount;
    public final int[] jacobianRows;
    public final int[] jacobianColumns;
    /** The lower triangle. */
    public final int[] hessianRows;

    public final int[] hessianColumns;
    final List<Run> runs;
    final int costCount;
    final int stageParameterCount;

    private Structure(Run... runs) {
        this.runs = List.of(runs);
        costCount = runs[runs.length - 1].to;
        Block.Strides strides = runs[0].block.strides;
        stageParameterCount = costCount * strides.stageParameters();
        variableCount = total(block -> block.ownVariables);
        constraintCount = total(block -> block.constraintCount);
        jacobianRows = repeated(block -> block.jacobian.rows(), strides.constraints());
        jacobianColumns = repeated(block -> block.jacobian.columns(), strides.variables());
        hessianRows = repeated(block -> block.hessian.rows(), strides.variables());
        hessianColumns = repeated(block -> block.hessian.columns(), strides.variables());
    }

    public static Structure general(Block block) {
        return new Structure(new Run(block, 0, 1));
    }

    public static Structure staged(Block stage, int steps, Block terminal) {
        return new Structure(new Run(stage, 0, steps), new Run(terminal, steps, steps + 1));
    }

    public boolean isStaged() {
        return runs.size() > 1;
    }

    public void warmUp() {
        for (Run run : runs) {
            Arrays.stream(Level.values()).map(run.block::routine).forEach(Routine::warmUp);
        }
    }

    private int total(ToIntFunction<Block> size) {
        return runs.stream()
                .mapToInt(run -> (run.to - run.from) * size.applyAsInt(run.block))
                .sum();
    }

    private int[] repeated(Function<Block, int[]> indices, int stride) {
        IntStream.Builder all = IntStream.builder();
        for (Run run : runs) {
            for (int k = run.from; k < run.to; k++) {
                for (int index : indices.apply(run.block)) {
                    all.add(k * stride + index);
                }
            }
        }
        return all.build().toArray();
    }
}
