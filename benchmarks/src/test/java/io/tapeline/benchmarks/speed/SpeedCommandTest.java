package io.tapeline.benchmarks.speed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The packages in this JVM give the closed forms, with every option. Nothing here is timed. */
class SpeedCommandTest {
    @ParameterizedTest
    @EnumSource
    void everyAvailableCombinationIsCorrect(SpeedTest test) {
        Case c = new Case(test, test.isSparse() ? 60 : 5, 7);
        List<String> combinations = List.of(
                "",
                "optimize",
                "compile",
                "onetape",
                "atomic",
                "atomic compile",
                "loop",
                "hes2jac",
                "subgraph",
                "hes2jac subgraph",
                "boolsparsity revsparsity",
                "subsparsity",
                "symmetric");
        int checked = 0;
        for (Library library : List.of(Library.TAPELINE, Library.DOUBLE, Library.COMMONS)) {
            for (String words : combinations) {
                if (library.obstacle(test, SpeedOption.parse(words)).isEmpty()) {
                    library.checked(c, SpeedOption.parse(words));
                    checked++;
                }
            }
        }
        assertThat(checked).isGreaterThanOrEqualTo(5);
        double[] wrong = Library.TAPELINE.checked(c, Set.of()).run(c.points[0]);
        wrong[0] += 0.01;
        assertThatThrownBy(() -> ClosedForms.check(c, wrong, true)).hasMessageContaining("entry 0");
    }

    @ParameterizedTest
    @CsvSource({
        "tapeline det_lu 1 onetape, det_lu is not available: the pivots",
        "double poly 1 compile, compile does not apply",
        "tapeline sparse_hessian 1 subgraph compile, exclude each other",
        "cppad poly 1, there is no package",
        "tapeline poly x, is not a whole number"
    })
    void whatCannotRunIsSaid(String command, String message) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(text, true, StandardCharsets.UTF_8);
        assertThat(SpeedCommand.run(out, out, List.of(command.split(" ")))).isEqualTo(2);
        assertThat(text.toString(StandardCharsets.UTF_8)).contains(message);
    }
}
