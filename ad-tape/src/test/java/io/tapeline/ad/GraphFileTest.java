package io.tapeline.ad;

import static io.tapeline.ad.AdMath.ifLessOrEqual;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.min;
import static io.tapeline.ad.AdMath.printIfNotPositive;
import static io.tapeline.ad.AdMath.softplus;
import static io.tapeline.ad.AdMath.tanh;
import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static io.tapeline.ad.Numbers.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tapeline.ad.atomic.AdArrays;
import io.tapeline.ad.atomic.Checkpoint;
import io.tapeline.ad.file.GraphFile;
import io.tapeline.ad.file.GraphFile.Dialect;
import io.tapeline.ad.file.GraphFormatException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraphFileTest {
    private static final Path GRAPHS = Path.of("../test-data/ad/graphs");

    @TempDir
    Path folder;

    private static double[] numbers(JsonNode list) {
        return IntStream.range(0, list.size())
                .mapToDouble(i -> list.get(i).asDouble())
                .toArray();
    }

    @ParameterizedTest
    @EnumSource
    void filesFromCppAdGiveItsResults(Mode mode) throws IOException {
        JsonNode cases =
                new ObjectMapper().readTree(GRAPHS.resolve("expected.json").toFile());
        assertThat(cases).hasSize(5);
        for (JsonNode expected : cases) {
            String name = expected.get("graph").asText();
            Tape read = GraphFile.read(GRAPHS.resolve(name));
            assertThat(GraphFile.format(read, Dialect.EXACT)).doesNotContain("tapeline");
            for (Tape tape : List.of(read, Mode.throughFile(read, Dialect.CPPAD))) {
                double[] x = numbers(expected.get("x"));
                double[] p = numbers(expected.get("p"));
                double[] ones =
                        DoubleStream.generate(() -> 1).limit(tape.outputCount()).toArray();
                assertClose(name, mode.value(tape, x, p), numbers(expected.get("value")), 1e-14);
                assertClose(name, mode.jacobian(tape, x, p), numbers(expected.get("jacobian")), 1e-14);
                assertClose(name, mode.hessian(tape, x, p, ones), numbers(expected.get("hessian_of_sum")), 1e-14);
            }
        }
    }

    /** Every operator, and with its derivative every internal one. */
    private static Tape everything(Atomic atomic, List<Operator> operators) {
        Checkpoint inner = Checkpoint.of("in\"ner", vector(1, x -> new Ad[] {tanh(x[0])}));
        Checkpoint outer = Checkpoint.of("outer", vector(1, x -> inner.apply(inner.apply(x))));
        Tape function = Tape.record(of(0.3, 0.6), of(1.5), (x, p) -> {
            printIfNotPositive(x[0], "x \"is\" ", x[0], "\n");
            VecAd vector = VecAd.of(x[0], p[0]);
            vector.set(x[1], atomic.apply(7, 2, x)[1]);
            Ad[][] matrix = {x, {p[0], x[0]}};
            Ad sum = vector.get(x[0]).plus(outer.apply(new Ad[] {x[1]})[0]).plus(min(x[0], Double.POSITIVE_INFINITY));
            sum = sum.minus(
                    AdArrays.solve(
                            AdArrays.matrixProduct(matrix, matrix),
                            AdArrays.div(x, AdArrays.plus(x, AdArrays.times(x, AdArrays.minus(x, matrix[1])))))[0]);
            for (Operator op : operators) {
                sum = sum.plus(op.ours().apply(op.name().equals("acosh") ? x[0].plus(1) : x[0], x[1]));
            }
            return new Ad[] {x[0].lessThan(x[1]) && !x[0].equalTo(2) ? ifLessOrEqual(x[0], p[0], sum, log(x[1])) : x[0]
            };
        });
        return Tape.record(of(0.3, 0.6), of(1.5), (x, p) -> new Ad[] {
                    function.gradient().apply(x, p)[0].plus(function.apply(x, p)[0]),
                    function.gradient().apply(x, p)[1]
                })
                .optimize();
    }

    @Test
    void anyTapeSurvivesAsStrictJson() throws IOException {
        Tape tape = everything(Products.NUMERIC, Operator.ALL);
        Path file = folder.resolve("all.json");
        GraphFile.write(tape, file, Dialect.EXACT);

        assertThat(new ObjectMapper()
                        .readTree(file.toFile())
                        .get("tapeline_extension")
                        .asInt())
                .isEqualTo(2);
        assertThat(Mode.PLAIN.value(GraphFile.read(file, Products.NUMERIC, Products.STAIRS), 0.2, 0.7))
                .isEqualTo(Mode.PLAIN.value(tape, 0.2, 0.7));
        assertThat(folder.toFile().list()).containsExactly("all.json");
        assertThatThrownBy(() -> GraphFile.read(file, Products.STAIRS))
                .hasMessageContaining("the graph calls \"numeric\"");
    }

    /** The files are never regenerated: they stand for what users have stored. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void eachVersionOfTheExtensionOpens(int version) throws IOException {
        Tape stored = GraphFile.read(stored(version), Products.NUMERIC, Products.STAIRS);
        Tape fresh = everything(Products.NUMERIC, version == 1 ? Operator.FIRST_RELEASE : Operator.ALL);
        assertClose("values", Mode.PLAIN.value(stored, 0.2, 0.7), Mode.PLAIN.value(fresh, 0.2, 0.7), 1e-13);
        assertClose("slopes", Mode.PLAIN.jacobian(stored, 0.2, 0.7), Mode.PLAIN.jacobian(fresh, 0.2, 0.7), 1e-13);
    }

    @Test
    void version2IsWrittenOnlyForItsOperators() {
        Tape old = everything(Products.RECORDED, Operator.FIRST_RELEASE).jacobian();
        assertThat(GraphFile.format(old, Dialect.EXACT)).contains("\"tapeline_extension\" : 1,");
        String later = GraphFile.format(scalar(1, x -> softplus(x[0])), Dialect.EXACT);
        assertThat(later).contains("\"tapeline_extension\" : 2,");
        assertThatThrownBy(() -> GraphFile.parse(later.replace("\" : 2,", "\" : 1,")))
                .hasMessageContaining("\"softplus\" is not an operator of version 1");
    }

    /** CppAD crashes on a comparison with a constant, and has no form for one that was false. */
    @ParameterizedTest
    @EnumSource
    void comparisonsAreWrittenAsCppAdCanReadThem(Dialect dialect) throws IOException {
        Tape tape = Tape.recordScalar(of(1, 2), x -> x[1].lessThan(x[0]) || x[0].greaterThan(3) ? x[0] : x[1]);
        String text = GraphFile.format(tape, dialect);
        JsonNode file = new ObjectMapper().readTree(text);
        int constants = file.at("/constant_vec/0").asInt();
        List<JsonNode> comparisons = new ArrayList<>();
        for (JsonNode usage : file.at("/op_usage_vec/1")) {
            String name = file.at("/op_define_vec/1/" + (usage.get(0).asInt() - 1) + "/name")
                    .asText();
            if (name.startsWith("comp_")) {
                assertThat(name).isEqualTo(dialect == Dialect.CPPAD ? "comp_le" : "comp_eq");
                usage.get(3).forEach(comparisons::add);
            }
        }
        assertThat(comparisons).hasSize(4).allMatch(node -> node.asInt() <= 2 || node.asInt() > 2 + constants);
        Evaluator read = GraphFile.parse(text).evaluator();
        for (double[] row : new double[][] {{1, 2, 0}, {3, 3, 0}, {2, 1, 1}, {4, 5, 1}, {5, 4, 2}}) {
            read.value(of(row[0], row[1]));
            assertThat(read.changedComparisons()).isEqualTo((int) row[2]);
        }
    }

    @Test
    void callsWithoutAnIdAreWrittenAsAtom() {
        Tape tape = scalar(
                2, x -> Products.NUMERIC.apply(2, x)[0].plus(Products.RECORDED.apply(2, x)[1]));
        assertThat(GraphFile.format(tape, Dialect.CPPAD)).contains("\"atom\"").doesNotContain("atom4");
    }

    private static Path stored(int version) {
        return Path.of("../test-data/ad/extension-" + version + ".json");
    }

    @Test
    void aLoweredTapeHasOnlyCppAdsOperators() {
        Tape tape = everything(
                Products.RECORDED,
                Operator.ALL.stream()
                        .filter(op -> !op.name().equals("implicit"))
                        .toList());
        assertThat(GraphFile.format(tape, Dialect.CPPAD))
                .doesNotContain("tapeline")
                .contains("\"x 'is' \", \"\n\"");
        Tape lowered = Mode.throughFile(tape, Dialect.CPPAD);
        assertThat(lowered.parameters()).containsExactly(Double.NaN);
        assertClose(
                "slopes",
                Mode.PLAIN.jacobian(lowered, of(0.2, 0.7), of(1.5)),
                Mode.PLAIN.jacobian(tape, 0.2, 0.7),
                1e-12);
    }

    @Test
    void aFailedWriteLeavesTheOldFile() throws IOException {
        Path file = Files.writeString(folder.resolve("old.json"), "old");
        assertThatThrownBy(() ->
                        GraphFile.write(everything(Products.NUMERIC, Operator.FIRST_RELEASE), file, Dialect.CPPAD))
                .hasMessageContaining("recordReverse");
        assertThat(file).hasContent("old");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void byteOrderMarksAndWindowsLineEndsAreRead(String charset) throws IOException {
        String text = Files.readString(GRAPHS.resolve("sums.json"));
        Path file = Files.writeString(
                folder.resolve("saved.json"), "\uFEFF" + text.replace("\n", "\r\n"), Charset.forName(charset));
        assertThat(GraphFile.read(file).listing())
                .isEqualTo(GraphFile.parse(text).listing());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "n_variable_ind" : 4 | "n_variable_ind" : 2000000000 | the graph is too large
            "n_variable_ind" : 4 | "n_variable_ind" : 99999999999 | graph:10: a whole number is beyond
            [ 12, [ | [ 2000000000, [ | op_usage_vec has 12 entries, but its count is 2000000000
            [ 3, 12, 13 ] | [ 3, 12, 14 ] | node 14 is used, but only nodes 1 to 13 exist
            [ 2, 4 ] | [ 9, 4 ] | the op_code 9 is not defined
            "sin" | "cbrt" | "cbrt" is not an operator of CppAD
            "function_name" : "sums" | "tapeline_extension" : 3 | version 3 of the extension
            [ 14, 18 ] ] | [ 14, 18 | expected ']', but found '}'
            """)
    void aDamagedFileGetsItsLineAndCause(String good, String bad, String message) throws IOException {
        String text = Files.readString(GRAPHS.resolve("sums.json")).replace(good, bad);
        assertThatThrownBy(() -> GraphFile.parse(text))
                .isInstanceOf(GraphFormatException.class)
                .hasMessageContaining(message);
    }

    /** A mutant is refused, or is a tape that can be evaluated. */
    @Test
    void mutatedFilesNeverFailInAnyOtherWay() throws IOException {
        Random random = new Random(1);
        List<String> texts = List.of(
                Files.readString(stored(1)),
                Files.readString(stored(2)),
                Files.readString(GRAPHS.resolve("branches.json")));
        List<String> splices = List.of("", "0", "1", "2", "-1", "7", "2147483647", "[", "]", ",", "\"", "{", "1e999");
        int accepted = 0;
        for (int i = 0; i < 3000; i++) {
            String text = texts.get(i % 3);
            int at = random.nextInt(text.length() - 2);
            String tail = i % 10 < 2
                    ? ""
                    : splices.get(random.nextInt(splices.size())) + text.substring(at + random.nextInt(3));
            Throwable thrown = catchThrowable(() -> {
                Tape tape = GraphFile.parse(text.substring(0, at) + tail, Products.NUMERIC, Products.STAIRS);
                tape.optimize(OptimizerOptions.defaults().withPrints(false))
                        .evaluator()
                        .jacobian(new Random(1).doubles(tape.inputCount()).toArray());
            });
            if (thrown == null) {
                accepted++;
            } else if (!String.valueOf(thrown.getMessage()).contains("outside a VecAd")) {
                assertThat(thrown).as("mutant %d", i).isInstanceOf(GraphFormatException.class);
            }
        }
        assertThat(accepted).isBetween(100, 2000);
    }
}
