package io.tapeline.ad;

import static io.tapeline.ad.AdMath.ifLessOrEqual;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.min;
import static io.tapeline.ad.AdMath.printIfNotPositive;
import static io.tapeline.ad.AdMath.tanh;
import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.of;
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
    private static final Path VERSION_1 = Path.of("../test-data/ad/extension-1.json");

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
    private static Tape everything(Atomic atomic) {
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
            for (Operator op : Operator.ALL) {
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
        Tape tape = everything(Products.NUMERIC);
        Path file = folder.resolve("all.json");
        GraphFile.write(tape, file, Dialect.EXACT);

        assertThat(new ObjectMapper()
                        .readTree(file.toFile())
                        .get("tapeline_extension")
                        .asInt())
                .isOne();
        assertThat(Mode.PLAIN.value(GraphFile.read(file, Products.NUMERIC, Products.STAIRS), 0.2, 0.7))
                .isEqualTo(Mode.PLAIN.value(tape, 0.2, 0.7));
        assertThat(folder.toFile().list()).containsExactly("all.json");
        assertThatThrownBy(() -> GraphFile.read(file, Products.STAIRS))
                .hasMessageContaining("the graph calls \"numeric\"");
    }

    /** The file is never regenerated: it stands for what users have stored. */
    @Test
    void version1OfTheExtensionOpens() throws IOException {
        Tape stored = GraphFile.read(VERSION_1, Products.NUMERIC, Products.STAIRS);
        Tape fresh = everything(Products.NUMERIC);
        assertClose("values", Mode.PLAIN.value(stored, 0.2, 0.7), Mode.PLAIN.value(fresh, 0.2, 0.7), 1e-13);
        assertClose("slopes", Mode.PLAIN.jacobian(stored, 0.2, 0.7), Mode.PLAIN.jacobian(fresh, 0.2, 0.7), 1e-13);
    }

    @Test
    void aLoweredTapeHasOnlyCppAdsOperators() {
        Tape tape = everything(Products.RECORDED);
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
        assertThatThrownBy(() -> GraphFile.write(everything(Products.NUMERIC), file, Dialect.CPPAD))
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
            "function_name" : "sums" | "tapeline_extension" : 2 | version 2 of the extension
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
        List<String> texts = List.of(Files.readString(VERSION_1), Files.readString(GRAPHS.resolve("branches.json")));
        List<String> splices = List.of("", "0", "1", "2", "-1", "7", "2147483647", "[", "]", ",", "\"", "{", "1e999");
        int accepted = 0;
        for (int i = 0; i < 3000; i++) {
            String text = texts.get(i % 2);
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
