package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.ControlStage;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.History;
import io.tapeline.mpc.Integrator;
import io.tapeline.mpc.ModelController;
import io.tapeline.mpc.ModelSimulation;
import io.tapeline.mpc.Mpc;
import io.tapeline.mpc.Plan;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.Target;
import java.io.IOException;
import java.nio.file.Path;

/** Keeps the water near 55 °C through a shower that is known in advance. */
public final class TankControl {
    private TankControl() {}

    /** The rates of the states, in K/s. The states are the temperatures of the water and of the heating element. */
    static Ad[] rates(ControlStage stage) {
        Ad water = stage.states()[0];
        Ad element = stage.states()[1];
        Ad power = stage.controls()[0]; // kW
        Ad draw = stage.stageParameters()[0]; // litres a second, which water at 10 °C replaces

        Ad transfer = element.minus(water).times(0.15); // kW, as are the next two
        Ad toRoom = water.minus(20).times(0.001);
        Ad toShower = draw.times(water.minus(10)).times(4.19);
        return new Ad[] {
            transfer.minus(toRoom).minus(toShower).div(838), // 200 litres store 838 kJ/K
            power.minus(transfer).div(30) // the element stores 30 kJ/K
        };
    }

    public static void main(String[] arguments) throws IOException {
        double period = 120; // seconds
        ControlModel model = ControlModel.continuous(2, 1, Integrator.RK4, 1, TankControl::rates)
                .stageParameters(0.0)
                .cost(stage -> pow(stage.states()[0].minus(55), 2))
                .cost(stage -> pow(stage.change(0), 2).times(0.5))
                .controlBounds(0, 0, 3)
                .stateBounds(0, Double.NEGATIVE_INFINITY, 59)
                .safeControls(0.0)
                .build(45, period);

        Target shower = time -> new double[] {time >= 6000 && time < 6600 ? 0.13 : 0};
        Settings settings = ControlSettings.defaults(1 / period).with(ControlSettings.RECOVER, true);
        try (ModelController controller = new ModelController(model, settings)) {
            History history = new ModelSimulation(model, 50, 50).run(controller, shower, 3 * 3600);
            System.out.println(history.failedSolves()); // => 0
            System.out.println(history.state(50)[0]); // => 59.00
            System.out.println(history.state(history.size() - 1)[0]); // => 55.05
            String[] names = {"Water, °C", "Element, °C", "Power, kW", "Shower, litres a second"};
            history.writeReport(Path.of("target/tank.html"), "A hot-water tank", names);
        }

        try (Mpc mpc = new Mpc(model, settings)) {
            double[] measured = {50, 50};
            for (int step = 0; step < 50; step++) {
                for (int k = 0; k <= model.steps(); k++) {
                    mpc.setStageParameters(k, shower.at((step + k) * period));
                }
                Plan plan = mpc.step(measured);
                if (plan.status() != ControlStatus.SOLVED) {
                    System.err.println(plan.result().explanation());
                }
                // On a real tank, apply plan.controls(), wait for one period and measure again.
                measured = new double[] {plan.state(1, 0), plan.state(1, 1)};
            }
            System.out.println(measured[0]); // => 59.00
        }
    }
}
