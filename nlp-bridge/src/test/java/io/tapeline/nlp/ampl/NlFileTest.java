package io.tapeline.nlp.ampl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Evaluator;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NlFileTest {
    private static final Path HS71 = Path.of("../test-data/nl/hs71.nl");

    @TempDir
    Path folder;

    private NlFile read(byte[] bytes) throws IOException {
        return NlFile.read(Files.write(folder.resolve("model.nl"), bytes));
    }

    private NlFile read(String text) throws IOException {
        return read(text.getBytes(StandardCharsets.ISO_8859_1));
    }

    private static String header(char format, int byteOrder) {
        return format + "3 1 1 0\n2 0 1\n0 1\n0 0\n0 2 0\n0 0 " + byteOrder + " 1\n0 0\n0 0\n0 0\n0 0 0 0 0\n";
    }

    /** At x = (7.5, −2). */
    @ParameterizedTest
    @CsvSource({
        "o4 v0 v1, 1.5, 1, 3",
        "o6 v0 v1, 9.5, 1, -1",
        "o6 v1 v0, 0, 0, 0",
        "o55 v0 v1, -3, 0, 0",
        "o79 v1, 0.11920292202211755, 0, 0.1049935854035065",
        "o79 o0 v1 n2, 0.5, 0, 0.25",
        "o80 v1 n2, -4, 0, 4",
        "o15 v1, 2, 0, -1",
        "o57 o3 v0 n7 n2, 1.07, 0, 0",
        "o58 o3 v1 n3 n1, -0.6, 0, 0",
        "o56 o2 v0 n1001 n2, 7500, 0, 0",
        "o11 3 v0 n1 v1, -2, 0, 1",
        "o35 o70 2 o29 v0 n1 o34 o24 v1 n0 v0 v1, 7.5, 1, 0",
        "o35 o71 2 o22 v0 n1 o30 v1 s-2 v0 v1, -2, 0, 1",
        "o64 3 n-1 n-3 n4 n1 n3 v1, -8, 0, 4",
        "o64 2 n2 n5 n-1 v0, 7.5, -1, 0",
        "o59 2 o28 v0 l7 o73 o23 v0 v1 n0, 2, 0, 0"
    })
    void operatorsHaveTheirValuesAndSlopes(String expression, double value, double byFirst, double bySecond)
            throws IOException {
        Evaluator e = read(header('g', 0) + "O0 0\n" + expression.replace(' ', '\n') + "\nb\n3\n3\n")
                .problem()
                .tape()
                .evaluator();
        assertThat(e.value(new double[] {7.5, -2})[0]).isCloseTo(value, within(1e-12));
        assertThat(e.gradient(new double[] {7.5, -2})).containsExactly(new double[] {byFirst, bySecond}, within(1e-12));
    }

    private static byte[] binary(ByteOrder order) {
        ByteBuffer bytes = ByteBuffer.allocate(300).order(order);
        bytes.put(header('b', order.equals(ByteOrder.BIG_ENDIAN) ? 2 : 1).getBytes(StandardCharsets.US_ASCII));
        bytes.put((byte) 'S')
                .putInt(0)
                .putInt(1)
                .putInt(1)
                .put((byte) 'w')
                .putInt(1)
                .putInt(9);
        bytes.put((byte) 'O')
                .putInt(0)
                .putInt(1)
                .put((byte) 'o')
                .putInt(2)
                .put((byte) 's')
                .putShort((short) -3)
                .put((byte) 'v')
                .putInt(1);
        bytes.put((byte) 'b').put((byte) '3').put((byte) '2').putDouble(0.25);
        return Arrays.copyOf(bytes.array(), bytes.position());
    }

    @Test
    void binaryFilesOfEitherByteOrderAreRead() throws IOException {
        for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
            NlFile model = read(binary(order));
            assertThat(model.problem().maximizes()).isTrue();
            assertThat(model.problem().tape().evaluator().value(new double[] {0, 2}))
                    .containsExactly(-6);
            assertThat(model.suffix(NlFile.SuffixKind.VARIABLE, "w").orElseThrow())
                    .containsExactly(0, 9);
        }
    }

    /** A dual is the rate of the optimum by the bound, whichever the sense. */
    @ParameterizedTest
    @ValueSource(strings = {"O0 0\n", "O0 1\no16\n"})
    void dualsHaveAmplsSigns(String objective) throws IOException {
        String text = Files.readString(HS71)
                .replace("O0 0\n", objective)
                .replace("2 1\n3 0", objective.contains("o16") ? "2 -1\n3 0" : "2 1\n3 0");
        NlFile model = read(text);
        try (Solver solver = model.problem().solver(SolverKind.IPOPT)) {
            Result result = solver.solve(model.instance());
            double rate = (solver.solve(model.instance().setConstraintBounds(0, 25.001, 1e20))
                                    .objective()
                            - result.objective())
                    / 0.001;
            List<String> lines = model.solutionText(result).lines().toList();
            assertThat(lines.subList(1, 11)).containsExactly("", "Options", "3", "1", "1", "0", "2", "2", "4", "4");
            assertThat(Double.parseDouble(lines.get(11))).isCloseTo(rate, within(1e-4));
            assertThat(lines.get(17)).isEqualTo("objno 0 0");
        }
    }

    @Test
    void namesComeFromTheFilesBeside() throws IOException {
        Problem problem = NlFile.read(HS71).problem();
        assertThat(List.of(problem.variableName(3), problem.constraintName(1))).containsExactly("d", "sphere");
    }

    @Test
    void whatCannotBeSolvedIsNamed() throws IOException {
        String text = Files.readString(HS71);
        assertThat(read(text + "S0 1 sosno\n0 1\n").unsupported())
                .singleElement()
                .asString()
                .contains("ordered sets");
        assertThatThrownBy(() -> read(text.replace("4 40", "0 41 40")).instance())
                .hasMessageContaining("[41.0, 40.0] of constraint 1");
        assertThatThrownBy(() -> read(text.replace("o54\n4", "o74\n4")))
                .hasMessageContaining("line 20: not supported: the operator alldiff");
    }

    @Test
    void everyCutIsNoticed() throws IOException {
        String text = Files.readString(HS71);
        for (int length = 0; length < text.length(); length++) {
            String cut = text.substring(0, length);
            assertThatThrownBy(() -> read(cut)).as(cut).isInstanceOf(NlFormatException.class);
        }
    }

    @Test
    void aMutantIsRefusedOrCanBeEvaluated() throws IOException {
        Random random = new Random(1);
        List<byte[]> originals = List.of(Files.readAllBytes(HS71), binary(ByteOrder.LITTLE_ENDIAN));
        byte[] likely = "0123456789 -.\nvonVSJCGOrbxkd".getBytes(StandardCharsets.US_ASCII);
        int accepted = 0;
        for (int i = 0; i < 4000; i++) {
            byte[] bytes = originals.get(i % 2).clone();
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                bytes[random.nextInt(bytes.length)] =
                        random.nextBoolean() ? likely[random.nextInt(likely.length)] : (byte) random.nextInt();
            }
            Throwable thrown = catchThrowable(() -> {
                NlFile model = read(bytes);
                model.problem()
                        .evaluator()
                        .evaluate(model.start(), 1, new double[model.problem().constraintCount()]);
            });
            accepted += thrown == null ? 1 : 0;
            assertThat(thrown == null || thrown instanceof NlFormatException)
                    .as("mutant %d: %s", i, thrown)
                    .isTrue();
        }
        assertThat(accepted).isBetween(100, 2000);
    }
}
