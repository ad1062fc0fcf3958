package io.tapeline.ad;

import static io.tapeline.ad.AdMath.max;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static io.tapeline.ad.Numbers.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RecordingTest {
    @Test
    void aJavaBranchIsKeptAndItsChangeCounted() {
        Tape tape = Tape.record(of(0), x -> new Ad[] {x[0].greaterThan(4.8) ? x[0] : x[0].times(2)});
        for (Tape form : List.of(tape, tape.optimize(), tape.gradient(), Mode.REPLAYED.prepare(tape))) {
            Evaluator evaluator = form.evaluator();
            Kernel kernel = Mode.compiled(form);
            for (double x : of(10, 1)) {
                assertThat(kernel.evaluate(of(x))).isEqualTo(evaluator.value(of(x)));
                assertThat(evaluator.changedComparisons()).isEqualTo(x == 10 ? 1 : 0);
                assertThat(kernel.changedComparisons()).isEqualTo(x == 10 ? 1 : 0);
            }
        }
        assertThat(tape.evaluator().value(of(10))).containsExactly(20);
    }

    @Test
    void comparisonsDecideAsJavaDoes() {
        for (double a : of(0, 1, 2, Double.NaN)) {
            Ad x = Ad.constant(a);
            assertThat(List.of(x.lessThan(1), x.lessOrEqual(1), x.equalTo(1), x.greaterOrEqual(1), x.greaterThan(1)))
                    .containsExactly(a < 1, a <= 1, a == 1, a >= 1, a > 1);
        }
    }

    @Test
    void aValueCannotOutliveItsRecording() {
        List<Ad> leaked = new ArrayList<>();
        scalar(1, x -> {
            leaked.add(x[0]);
            return x[0];
        });
        assertThatThrownBy(() -> leaked.get(0).plus(1)).hasMessageContaining("after its recording ended");
        assertThatThrownBy(() -> scalar(1, x -> x[0].times(leaked.get(0))))
                .hasMessageContaining("after its recording ended");
        assertThatThrownBy(() -> scalar(1, x -> leaked.get(0))).hasMessageContaining("after its recording ended");
    }

    @Test
    void twoRecordingsCannotMix() {
        assertThatThrownBy(() -> vector(1, x -> scalar(1, y -> x[0].plus(y[0])).apply(x)))
                .hasMessageContaining("two recordings");
    }

    @Test
    void mistakesNameTheirCause() {
        Tape tape = Tape.record(of(1, 2), of(3), (x, p) -> x);
        assertThatThrownBy(() -> tape.evaluator().value(of(1, 2, 3)))
                .hasMessage("x has 3 entries, but the tape has 2 inputs; dynamic parameters are passed separately");
        assertThatThrownBy(() -> tape.compile().setParameters(of())).hasMessageContaining("1 dynamic parameters");
        assertThatThrownBy(tape::gradient).hasMessageContaining("one output");
        assertThatThrownBy(() -> tape.evaluator().forward(1, of(1, 0))).hasMessageContaining("call forward(0");
        assertThatThrownBy(() -> vector(1, x -> new Ad[2])).hasMessageContaining("output 0");
    }

    @ParameterizedTest
    @EnumSource
    void outputsMayBeInputsConstantsOrRepeats(Mode mode) {
        Tape tape = vector(2, x -> new Ad[] {x[1], Ad.constant(7), x[1], x[1]});
        assertThat(mode.value(tape, 2, 3)).containsExactly(3, 7, 3, 3);
        assertThat(mode.jacobian(tape, 2, 3)).containsExactly(0, 1, 0, 0, 0, 1, 0, 1);
        assertThat(mode.hessian(tape, of(2, 3), of(), of(1, 1, 1, 1))).containsOnly(0);
        assertThat(mode.value(vector(0, x -> x))).isEmpty();
    }

    @Test
    void aTapeSurvivesSerialization() throws IOException, ClassNotFoundException {
        Tape tape = Tape.record(of(1), of(3), (x, p) -> new Ad[] {max(x[0], 0).times(p[0])});
        tape.compile();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(tape);
        }
        Tape copy = (Tape) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        assertThat(copy.compile().evaluate(of(2))).containsExactly(6);
    }
}
