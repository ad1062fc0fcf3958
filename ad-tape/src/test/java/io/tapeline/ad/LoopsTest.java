package io.tapeline.ad;

import static io.tapeline.ad.AdMath.abs;
import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.floor;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.ad.AdMath.sum;
import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.of;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.tapeline.ad.file.GraphFile;
import io.tapeline.ad.file.GraphFormatException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoopsTest {
    /** (w0 + w1 t − y)², for the row (t, y). */
    private static final Tape SQUARE = Tape.recordScalar(
            new double[2],
            new double[2],
            (w, row) -> pow(w[0].plus(w[1].times(row[0])).minus(row[1]), 2));

    private static final Tape PENDULUM = Tape.record(new double[2], of(9), (s, p) -> new Ad[] {
        s[0].plus(s[1].times(1e-3)), s[1].minus(p[0].times(sin(s[0])).times(1e-3))
    });

    private static double[][] rows(int count, int width) {
        Random random = new Random(count);
        return Stream.generate(() -> random.doubles(width, -1, 1).toArray())
                .limit(count)
                .toArray(double[][]::new);
    }

    @Test
    void aSumIsOneOperationAndItsHessianIsTheNormalMatrix() {
        double[][] rows = rows(10_001, 2);
        Tape loss = Tape.record(new double[2], w -> SQUARE.sumOver(w, rows));
        assertThat(loss.statistics().operations()).isEqualTo(Map.of("sumOver", 1, "result", 1));
        assertThat(loss.hessian().operationCount()).isLessThan(10);
        double mixed = Arrays.stream(rows).mapToDouble(row -> 2 * row[0]).sum();
        double[] expected = {
            2.0 * rows.length,
            mixed,
            mixed,
            Arrays.stream(rows).mapToDouble(row -> 2 * row[0] * row[0]).sum()
        };
        for (Mode mode : Mode.values()) {
            assertClose(mode.name(), mode.hessian(loss, 3, 4), expected, 1e-12);
        }
    }

    @Test
    void newDataAreSeenByEveryTapeAndKernel() {
        double[][] rows = {{1, 2}, {3, 4}};
        Tape loss = Tape.record(new double[2], w -> SQUARE.sumOver(w, rows)).optimize();
        Kernel gradient = Mode.compiled(loss.gradient());
        Evaluator evaluator = loss.evaluator();
        assertThat(gradient.evaluate(of(0, 0))).containsExactly(-12, -28).isEqualTo(evaluator.gradient(of(0, 0)));
        rows[0][1] = 5;
        rows[1] = of(1, 1);
        assertThat(gradient.evaluate(of(0, 0))).containsExactly(-12, -12).isEqualTo(evaluator.gradient(of(0, 0)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void threadsDoNotChangeTheBits(boolean withVector) {
        double[][] rows = rows(60_000, 2);
        Tape term = !withVector
                ? SQUARE
                : Tape.record(
                        new double[2],
                        new double[2],
                        (w, row) -> SQUARE.apply(
                                new Ad[] {VecAd.of(w).get(abs(row[0]).times(2)), w[1]}, row));
        List<double[]> results = new ArrayList<>();
        for (int threads : new int[] {1, 2, 7}) {
            Tape both = Tape.recordScalar(
                    new double[2],
                    w -> term.sumOver(w, rows, threads)[0].times(sum(LoopForm.flat(term.mapOver(w, rows, threads)))));
            results.add(both.evaluator().gradient(of(0.3, 0.7)));
        }
        assertThat(results).allSatisfy(result -> assertThat(result).isEqualTo(results.get(0)));
    }

    /** So many steps are joined in groups, with some left over, and take several blocks. */
    @ParameterizedTest
    @EnumSource(names = {"ITERATE", "SCAN"})
    void aLongLoopMatchesItsUnrolledTape(LoopForm form) {
        double[][] rows = form == LoopForm.SCAN ? rows(5003, 1) : new double[5003][0];
        Tape step = Tape.record(
                new double[2], new double[1 + rows[0].length], (s, p) -> PENDULUM.apply(s, new Ad[] {sum(p)}));
        Function<Ad[], Ad> loss = y -> dot(y, y);
        Tape looped = Tape.recordScalar(
                of(1, 0, 9), v -> loss.apply(form.looped(step, Arrays.copyOf(v, 2), new Ad[] {v[2]}, rows)));
        Tape unrolled = Tape.recordScalar(
                of(1, 0, 9), v -> loss.apply(form.unrolled(step, Arrays.copyOf(v, 2), new Ad[] {v[2]}, rows)));
        for (Mode mode : List.of(Mode.PLAIN, Mode.FORWARD, Mode.DERIVATIVE_TAPE)) {
            assertClose(mode.name(), mode.jacobian(looped, 0.5, 1, 8), Mode.PLAIN.jacobian(unrolled, 0.5, 1, 8), 1e-10);
            assertClose(mode.name(), mode.hessian(looped, 0.5, 1, 8), Mode.PLAIN.hessian(unrolled, 0.5, 1, 8), 1e-10);
        }
    }

    /** The second state reaches the first only through a step function, so it has no derivative but is needed. */
    @Test
    void iteratingOverRowsGivesTheLastStateOfTheScan() {
        double[][] rows = rows(1500, 1);
        Tape step = Tape.record(new double[3], new double[2], (s, p) ->
                new Ad[] {s[0].times(p[0]).plus(p[1]).plus(floor(s[1])), s[1], s[2].plus(1)});
        Function<Ad[], Ad[]> start = v -> new Ad[] {v[0], v[1].times(2), sqrt(v[1])};
        Tape last = Tape.recordScalar(of(1, 1, 0.5), v -> step.iterate(start.apply(v), new Ad[] {v[2]}, rows)[0])
                .optimize();
        Tape all = Tape.recordScalar(of(1, 1, 0.5), v -> step.scan(start.apply(v), new Ad[] {v[2]}, rows)[1499][0]);
        assertThat(last.statistics().operations()).doesNotContainKey("sqrt");
        assertThat(Mode.PLAIN.value(last, 2, 3.3, 0.9)).isEqualTo(Mode.PLAIN.value(all, 2, 3.3, 0.9));
        assertClose("Hessian", Mode.PLAIN.hessian(last, 2, 3.3, 0.9), Mode.PLAIN.hessian(all, 2, 3.3, 0.9), 1e-12);
    }

    @Test
    void loopsNest() {
        double[][] experiments = rows(40, 2);
        Function<Boolean, Tape> fit = looped -> {
            Tape miss = Tape.recordScalar(of(9), new double[2], (g, row) -> {
                Ad[] start = {row[0], Ad.constant(0)};
                double[][] steps = new double[20][0];
                Ad[] end =
                        looped ? PENDULUM.iterate(start, g, 20) : LoopForm.ITERATE.unrolled(PENDULUM, start, g, steps);
                return pow(end[1].minus(row[1]), 2);
            });
            return Tape.record(of(9), g -> miss.sumOver(g, experiments));
        };
        double[][] curve = {{7}, {1}, {0}, {0}, {0}, {0}};
        assertClose(
                "orders",
                Mode.flat(fit.apply(true).evaluator().forwardOrders(curve)),
                Mode.flat(fit.apply(false).evaluator().forwardOrders(curve)),
                1e-12);
        for (Mode mode : Mode.values()) {
            assertClose(mode.name(), mode.hessian(fit.apply(true), 7), Mode.PLAIN.hessian(fit.apply(false), 7), 1e-12);
        }
    }

    /** A tank fills from empty, where its outflow has an infinite slope by the level. */
    @ParameterizedTest
    @EnumSource
    void aConstantStartTakesNoPartButAComputedZeroDoes(Mode mode) {
        Tape tank = Tape.record(of(1), of(1), (h, inflow) ->
                new Ad[] {h[0].plus(inflow[0]).minus(sqrt(h[0]).times(0.1))});
        double[][] steps = new double[6][0];
        Tape looped = Tape.record(of(1), inflow -> tank.iterate(Ad.constants(0), inflow, 6));
        Tape unrolled = Tape.record(of(1), inflow -> LoopForm.ITERATE.unrolled(tank, Ad.constants(0), inflow, steps));
        assertClose("slope", mode.jacobian(looped, 2), Mode.PLAIN.jacobian(unrolled, 2), 1e-13);
        assertClose("curvature", mode.hessian(looped, 2), Mode.PLAIN.hessian(unrolled, 2), 1e-13);

        Tape squareThenRoot = Tape.record(of(1, 1), s -> new Ad[] {sqrt(s[1]), s[0].times(s[0])});
        Tape magnitude = Tape.recordScalar(of(1), x -> squareThenRoot.iterate(new Ad[] {x[0], Ad.constant(1)}, 2)[0]);
        assertThat(mode.jacobian(magnitude, 0)[0]).isNaN();
    }

    @ParameterizedTest
    @EnumSource
    void anUnusedOutputMayBeNan(Mode mode) {
        Tape term =
                Tape.record(of(1), of(1), (w, row) -> new Ad[] {w[0].times(w[0]).times(row[0]), sqrt(w[0].minus(5))});
        double[][] rows = Stream.generate(() -> of(0.5)).limit(40).toArray(double[][]::new);
        Tape f = Tape.recordScalar(of(1), w -> term.sumOver(w, rows)[0].plus(term.mapOver(w, rows)[3][0]));
        assertThat(mode.jacobian(f, 2)).containsExactly(82);
        assertThat(mode.hessian(f, 2)).containsExactly(41);
    }

    @Test
    void aNanIsTracedToItsRowOrStep() {
        double[][] rows = Stream.generate(() -> of(1, 1)).limit(100).toArray(double[][]::new);
        Tape term = Tape.trace(of(1), of(1, 1), (w, row) -> new Ad[] {sqrt(w[0].times(row[1]))});
        Tape sum = Tape.record(of(1), w -> term.sumOver(w, rows));
        rows[41][1] = 0;
        assertThat(sum.evaluator().findNonFinite(of(1), 0)).isEmpty();
        assertThat(sum.evaluator().findNonFinite(of(1), 1).orElseThrow().row()).hasValue(41);
        assertThat(sum.gradient()
                        .evaluator()
                        .findNonFinite(of(1), 0)
                        .orElseThrow()
                        .row())
                .hasValue(41);
        rows[73][1] = -4;
        assertThat(sum.evaluator().findNonFinite(of(1), 0).orElseThrow().toString())
                .startsWith("v1 = sqrt(-4.0) is NaN in row 73 of sumOver, at ")
                .contains("LoopsTest.java");
        rows[17][1] = Double.NaN;
        assertThat(sum.evaluator().findNonFinite(of(1), 0).orElseThrow())
                .hasToString("v1 = parameter is NaN in column 1 of row 17 of sumOver");

        Tape shrink = Tape.record(of(1), s -> new Ad[] {log(s[0])});
        Tape thrice = Tape.record(of(9), of(1), (w, row) -> shrink.iterate(new Ad[] {w[0].times(row[0])}, 3));
        Tape nested = Tape.record(of(9), w -> thrice.sumOver(w, new double[][] {{1}, {0.25}}));
        assertThat(nested.evaluator().findNonFinite(of(9), 0).orElseThrow().toString())
                .contains("log(-0.2", "in step 2 of iterate, in row 1 of sumOver");
    }

    @Test
    void badInputIsRefusedByName() {
        Ad[] two = Ad.constants(0, 0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SQUARE.sumOver(two, new double[][] {{1, 2}, {3}}))
                .withMessageContaining("sumOver: row 1 has 1 entries, but the tape takes rows of 2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SQUARE.mapOver(two, new double[][] {null}))
                .withMessageContaining("mapOver: row 0 is null");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SQUARE.sumOver(Ad.constants(1), rows(1, 2)))
                .withMessageContaining("x has 1 entries");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SQUARE.sumOver(two, rows(1, 2), 0))
                .withMessageContaining("threads is 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PENDULUM.iterate(two, -1))
                .withMessageContaining("iterate: times is -1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SQUARE.iterate(two, 1))
                .withMessageContaining("2 inputs and 1 outputs");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PENDULUM.scan(two, two, rows(1, 1)))
                .withMessageContaining("p has 2 entries");
        Tape branching = Tape.record(of(1), of(1), (w, row) -> row[0].greaterThan(0) ? w : row);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> branching.sumOver(Ad.constants(1), rows(1, 1)))
                .withMessageContaining("such as ifLess");

        double[][] rows = rows(50_000, 2);
        Evaluator evaluator =
                Tape.record(new double[2], w -> SQUARE.sumOver(w, rows, 2)).evaluator();
        rows[40_000] = new double[3];
        assertThatIllegalArgumentException()
                .isThrownBy(() -> evaluator.value(of(0, 0)))
                .withMessageStartingWith("sumOver: row 40000 has 3");
    }

    @Test
    void aSerializedTapeBringsItsData() throws IOException, ClassNotFoundException {
        Tape gradient = Tape.record(new double[2], w -> SQUARE.sumOver(PENDULUM.iterate(w, 30), rows(50, 2)))
                .gradient();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(gradient);
        }
        Tape copy = (Tape) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        assertThat(copy.evaluator().jacobian(of(1, 2)))
                .isEqualTo(gradient.evaluator().jacobian(of(1, 2)));
    }

    @Test
    void aWarmGradientAllocatesNothing() {
        double[][] rows = rows(100, 2);
        Tape loss = Tape.record(new double[2], w -> SQUARE.sumOver(PENDULUM.iterate(w, 30), rows));
        Kernel kernel = loss.gradient().compile();
        kernel.warmUp();
        double[] x = of(1, 2);
        double[] gradient = new double[2];
        assertThat(Numbers.bytesPerCall(() -> kernel.evaluate(x, gradient))).isZero();
    }

    @Test
    void aDamagedLoopInAFileIsRefused() {
        double[][] rows = {{1, 2}, {3, Double.NaN}};
        String json =
                GraphFile.format(Tape.record(new double[2], w -> SQUARE.sumOver(w, rows)), GraphFile.Dialect.EXACT);
        String head = "1, 1, 0, 1, 1, 2, 1, 0, 1, 2,";
        assertThat(json).contains(head);
        for (int field = 1; field < 10; field++) {
            for (String wrong : List.of("-1", "2000")) {
                String[] fields = head.split(", ?");
                fields[field] = wrong;
                String damaged = json.replace(head, String.join(", ", fields) + ",");
                assertThatExceptionOfType(GraphFormatException.class).isThrownBy(() -> GraphFile.parse(damaged));
            }
        }
        assertThatExceptionOfType(GraphFormatException.class)
                .isThrownBy(() -> GraphFile.parse(json.replace("[ 2, [ 3.0, ", "[ 1, [ ")))
                .withMessageContaining("row 1 of the data has 1 entries");
    }
}
