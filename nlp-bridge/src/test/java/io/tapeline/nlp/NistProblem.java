package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.atan;
import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One of NIST's Statistical Reference Datasets for nonlinear regression, as a plain sum of squares. */
record NistProblem(String name, Map<String, double[]> columns) {
    static List<NistProblem> all() throws IOException {
        Map<String, Map<String, double[]>> sets = new LinkedHashMap<>();
        for (String line : Files.readAllLines(Path.of("../test-data/nlp/nist.csv"))) {
            String[] cells = line.split(",", -1);
            sets.computeIfAbsent(cells[0], name -> new HashMap<>())
                    .put(
                            cells[1],
                            Arrays.stream(cells)
                                    .skip(2)
                                    .mapToDouble(Double::parseDouble)
                                    .toArray());
        }
        return sets.entrySet().stream()
                .map(set -> new NistProblem(set.getKey(), set.getValue()))
                .toList();
    }

    /** Start 1 is far from the solution, and start 2 is nearer. */
    Instance instance(int start) {
        double[] y = columns.get("y");
        return Problem.record(m -> {
                    Ad[] b = m.variables(
                            "b", columns.get("start" + start), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
                    m.minimize(KnownProblem.sum(
                            y.length, i -> pow(model(b, i).minus(name.equals("Nelson") ? Math.log(y[i]) : y[i]), 2)));
                })
                .instance();
    }

    /** The largest relative error of a parameter. */
    double error(Result result) {
        double[] certified = columns.get("certified");
        return IntStream.range(0, certified.length)
                .mapToDouble(j -> Math.abs(result.variable(j) / certified[j] - 1))
                .max()
                .orElseThrow();
    }

    @Override
    public String toString() {
        return name;
    }

    private Ad model(Ad[] b, int i) {
        double x = columns.get("x")[i];
        Ad one = Ad.constant(1);
        return switch (name) {
            case "Misra1a", "BoxBOD" -> b[0].minus(decay(b, 0, x));
            case "Misra1b" -> b[0].times(one.minus(pow(b[1].times(x / 2).plus(1), -2)));
            case "Misra1c" -> b[0].times(one.minus(pow(b[1].times(2 * x).plus(1), -0.5)));
            case "Misra1d" -> b[0].times(b[1]).times(x).div(b[1].times(x).plus(1));
            case "Chwirut1", "Chwirut2" -> exp(b[0].times(-x)).div(b[1].plus(b[2].times(x)));
            case "Lanczos1", "Lanczos2", "Lanczos3" ->
                decay(b, 0, x).plus(decay(b, 2, x)).plus(decay(b, 4, x));
            case "Gauss1", "Gauss2", "Gauss3" ->
                decay(b, 0, x).plus(peak(b, 2, x)).plus(peak(b, 5, x));
            case "DanWood" -> b[0].times(exp(b[1].times(Math.log(x))));
            case "Kirby2", "Hahn1", "Thurber" ->
                polynomial(b, 0, b.length / 2 + 1, x)
                        .div(polynomial(b, b.length / 2 + 1, b.length, x)
                                .times(x)
                                .plus(1));
            case "Nelson" -> b[0].minus(b[1].times(x).times(exp(b[2].times(-columns.get("x2")[i]))));
            case "MGH09" ->
                b[0].times(b[1].plus(x).times(x)).div(b[2].plus(x).times(x).plus(b[3]));
            case "MGH10" -> b[0].times(exp(b[1].div(b[2].plus(x))));
            case "MGH17" -> b[0].plus(b[1].times(exp(b[3].times(-x)))).plus(b[2].times(exp(b[4].times(-x))));
            case "Roszman1" ->
                b[0].minus(b[1].times(x)).plus(atan(b[2].div(b[3].minus(x))).div(Math.PI));
            case "ENSO" ->
                b[0].plus(cycle(Ad.constant(12), b[1], b[2], x))
                        .plus(cycle(b[3], b[4], b[5], x))
                        .plus(cycle(b[6], b[7], b[8], x));
            case "Rat42" -> b[0].div(exp(b[1].minus(b[2].times(x))).plus(1));
            case "Rat43" -> b[0].div(pow(exp(b[1].minus(b[2].times(x))).plus(1), one.div(b[3])));
            case "Eckerle4" ->
                b[0].div(b[1]).times(exp(pow(b[2].minus(x).div(b[1]), 2).times(-0.5)));
            case "Bennett5" -> b[0].times(pow(b[1].plus(x), one.div(b[2]).unaryMinus()));
            default -> throw new IllegalArgumentException(name);
        };
    }

    private static Ad decay(Ad[] b, int first, double x) {
        return b[first].times(exp(b[first + 1].times(-x)));
    }

    private static Ad peak(Ad[] b, int first, double x) {
        return b[first].times(exp(
                pow(b[first + 1].minus(x).div(b[first + 2]), 2).unaryMinus()));
    }

    private static Ad polynomial(Ad[] b, int from, int to, double x) {
        return KnownProblem.sum(to - from, k -> b[from + k].times(Math.pow(x, k)));
    }

    private static Ad cycle(Ad period, Ad a, Ad b, double x) {
        Ad angle = Ad.constant(2 * Math.PI * x).div(period);
        return a.times(cos(angle)).plus(b.times(sin(angle)));
    }
}
