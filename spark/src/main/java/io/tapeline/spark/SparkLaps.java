package io.tapeline.spark;

import io.tapeline.cli.command.SweepCommand;
import io.tapeline.cli.sweep.LapFigures;
import io.tapeline.cli.sweep.Sweep;
import io.tapeline.cli.sweep.SweepDefinition;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Drives the laps of a sweep on Spark's executors, which need none of the sweep's files. */
final class SparkLaps {
    private static final int LARGEST_WAVE = 100_000;

    /** What the executors are sent. Each sets the sweep up once. */
    private static final class Work implements Serializable {
        private static final long serialVersionUID = 1;

        private final SweepDefinition definition;
        private final int[] laps;
        private transient @Nullable Sweep sweep;

        Work(SweepDefinition definition, int[] laps) {
            this.definition = definition;
            this.laps = laps;
        }

        LapFigures drive(int index) {
            LapFigures figures = sweep().drive(laps[index]);
            if (Thread.currentThread().isInterrupted()) {
                throw new TaskKilledException("the lap was interrupted, and its solves were stopped");
            }
            return figures;
        }

        private synchronized Sweep sweep() {
            if (sweep == null) {
                sweep = SweepCommand.sweepOf(definition);
            }
            return sweep;
        }
    }

    private SparkLaps() {}

    static void drive(
            JavaSparkContext context,
            SweepDefinition definition,
            int[] laps,
            BiConsumer<Integer, LapFigures> receiver) {
        Broadcast<Parcel<Work>> shared = context.broadcast(new Parcel<>(new Work(definition, laps), null));
        Iterator<Parcel<LapFigures>> results = new Waves<>(context, laps.length, LARGEST_WAVE, indices -> {
            List<Parcel<LapFigures>> driven = new ArrayList<>();
            indices.forEachRemaining(
                    index -> driven.add(new Parcel<>(shared.value().open(null).drive(index), null)));
            return driven.iterator();
        });
        for (int lap : laps) {
            receiver.accept(lap, results.next().open(null));
        }
    }
}
