package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.ControlStage;
import io.tapeline.mpc.ImplicitIntegrator;
import io.tapeline.mpc.Mpc;
import java.util.function.Function;

/** A motor whose current settles a thousand times faster than its speed, with an algebraic state. */
public final class StiffModel {
    private StiffModel() {}

    public static void main(String[] arguments) {
        // The states are a motor's speed and current. Its supply sags under load, so the voltage is an algebraic state.
        Function<ControlStage, Ad[]> equations = s -> {
            Ad speed = s.states()[0];
            Ad current = s.states()[1];
            Ad voltage = s.algebraicStates()[0];
            Ad sag = current.times(0.1).plus(pow(voltage, 3).times(0.001));
            return new Ad[] {
                current.minus(speed.times(0.2)), // the rate of the speed
                voltage.minus(current).minus(speed).times(1000), // the rate of the current
                voltage.plus(sag).minus(s.controls()[0]) // the residual, which is to be 0
            };
        };
        ControlModel model = ControlModel.implicit(2, 1, ImplicitIntegrator.RADAU_IIA_3, 1, equations)
                .algebraicStates(0)
                .cost(s ->
                        pow(s.states()[0].minus(5), 2).plus(pow(s.change(0), 2).times(0.01)))
                .controlBounds(0, -12, 12)
                .build(30, 0.1);
        try (Mpc mpc = new Mpc(model)) {
            System.out.println(mpc.step(0, 0).state(20, 0)); // => 5.00
        }
    }
}
