package io.tapeline.sparse.values;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.sweep.DirectionSweep;
import io.tapeline.ad.sweep.Sweeps;
import io.tapeline.sparse.colour.Compression;
import java.util.Arrays;
import java.util.List;

/** By sweeps along sums of unit vectors, from whose results the entries are read. */
public final class ColouredValues implements EntryValues {
    private final Graph graph;
    private final Sweeps sweeps;
    private final Reader[] readers;

    private static final class Reader implements DirectionSweep.Sink {
        final Compression compression;
        final DirectionSweep sweep;
        double[] values = {};

        Reader(Sweeps sweeps, Compression compression) {
            this.compression = compression;
            sweep = new DirectionSweep(
                    sweeps,
                    compression.reverse(),
                    compression.seeds().of(),
                    compression.seeds().count());
        }

        @Override
        public boolean accept(int target, int from, int count, double[] vector) {
            boolean nan = false;
            for (int k = compression.starts()[target]; k < compression.starts()[target + 1]; k++) {
                int direction = compression.colours()[k] - from;
                if (direction >= 0 && direction < count) {
                    values[compression.entries()[k]] = vector[direction];
                    nan |= Double.isNaN(vector[direction]);
                }
            }
            return nan;
        }
    }

    public ColouredValues(Graph graph, List<Compression> compressions) {
        this.graph = graph;
        sweeps = new Sweeps(graph, new double[0]);
        readers = compressions.stream()
                .map(compression -> new Reader(sweeps, compression))
                .toArray(Reader[]::new);
    }

    @Override
    public void evaluate(double[] x, double[] parameters, double[] values) {
        sweeps.setParameters(parameters);
        sweeps.moveTo(x);
        Arrays.fill(values, 0);
        for (Reader reader : readers) {
            reader.values = values;
            reader.sweep.plan();
            reader.sweep.run(reader);
        }
    }

    @Override
    public EntryValues copy() {
        return new ColouredValues(
                graph, Arrays.stream(readers).map(reader -> reader.compression).toList());
    }

    @Override
    public int colourCount() {
        return Arrays.stream(readers)
                .mapToInt(reader -> reader.compression.seeds().count())
                .sum();
    }
}
