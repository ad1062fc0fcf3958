package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.ControlStage;
import io.tapeline.mpc.History;
import io.tapeline.mpc.Integrator;
import io.tapeline.mpc.ModelController;
import io.tapeline.mpc.ModelSimulation;
import io.tapeline.mpc.Mpc;
import io.tapeline.mpc.Plan;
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
                .stageParameters(0)
                .cost(stage -> pow(stage.states()[0].minus(55), 2))
                .cost(stage -> pow(stage.change(0), 2).times(0.5))
                .controlBounds(0, 0, 3)
                .stateBounds(0, Double.NEGATIVE_INFINITY, 59)
                .build(45, period);

        Target shower = time -> new double[] {time >= 6000 && time < 6600 ? 0.13 : 0};
        try (ModelController controller = new ModelController(model, ControlSettings.defaults(1 / period))) {
            History history = new ModelSimulation(model, 50, 50).run(controller, shower, 3 * 3600);
            System.out.println(history.failedSolves()); // => 0
            System.out.println(history.state(50)[0]); // => 59.00
            System.out.println(history.state(history.size() - 1)[0]); // => 55.05
            history.writeReport(
                    Path.of("target/tank.html"), "A hot-water tank", "Water, °C", "Element, °C", "Power, kW");
        }

        try (Mpc mpc = new Mpc(model)) {
            Plan plan = mpc.step(54, 54); // the measured state
            System.out.println(plan.status() + " " + plan.controls()[0]); // => solved 1.07
        }
    }
}
