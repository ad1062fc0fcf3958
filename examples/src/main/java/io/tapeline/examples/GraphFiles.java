package io.tapeline.examples;

import static io.tapeline.ad.AdMath.log10;

import io.tapeline.ad.Tape;
import io.tapeline.ad.file.GraphFile;
import io.tapeline.ad.file.GraphFormatException;

/** Passes a function through the text that CppAD reads and writes. */
public final class GraphFiles {
    private GraphFiles() {}

    public static void main(String[] arguments) throws GraphFormatException {
        Tape f = Tape.recordScalar(new double[2], x -> log10(x[0].times(x[1])));
        String json = GraphFile.format(f, GraphFile.Dialect.CPPAD); // or write(f, path, dialect)

        Tape copy = GraphFile.parse(json); // or read(path)
        System.out.println(copy.statistics().operations()); // => {div=1, log=1, mul=1}
    }
}
