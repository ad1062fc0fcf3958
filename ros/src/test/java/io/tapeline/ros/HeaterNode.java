package io.tapeline.ros;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Integrator;
import io.tapeline.mpc.ModelController;
import io.tapeline.mpc.Target;
import java.io.IOException;

/** A controller of one's own as a ROS node. The manual shows it, and it is here since it needs a ROS graph to run. */
public final class HeaterNode {
    private HeaterNode() {}

    public static void main(String[] arguments) throws IOException {
        ControlModel heater = ControlModel.continuous(1, 1, Integrator.RK4, 1, s ->
                        new Ad[] {s.controls()[0].minus(s.states()[0].minus(20)).div(60)})
                .cost(s ->
                        pow(s.states()[0].minus(70), 2).plus(pow(s.change(0), 2).times(0.01)))
                .controlBounds(0, 0, 100)
                .build(30, 1);

        try (RosNode node = RosNode.ros1("heater", System.err::println, arguments);
                ModelController controller = new ModelController(heater, ControlSettings.defaults(10))) {
            new ControllerNode<>(node, controller)
                    .state("temperature", MessageType.FLOAT64, message -> new double[] {message.number("data")})
                    .path(Target.constant())
                    .stop("emergency_stop")
                    .command("power", MessageType.FLOAT64, (command, out) -> out.set("data", command.controls()[0]))
                    .run();
        }
    }
}
