package io.tapeline.cli.command;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.link.SimulatorServer;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.kinematic.KinematicMpc;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "serve",
        description = "Drives the Udacity simulator with the kinematic controller, until interrupted.",
        footer = "%nExample: tapeline serve --delay 0.1")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ServeCommand implements Callable<Integer> {
    private static final int MAX_PORT = 65_535;
    private static final double MAX_DELAY = 5;

    @Spec
    CommandSpec spec;

    @Option(names = "--port", paramLabel = "N", description = "0 for any free one (default: 4567).")
    int port = 4567;

    @Option(names = "--host", paramLabel = "ADDRESS", description = "The address to listen on (default: 127.0.0.1).")
    String host = "127.0.0.1";

    @Option(names = "--speed", paramLabel = "M/S", description = "The speed to hold (default: 20, which is 44.7 mph).")
    @Nullable
    Double speed;

    @Option(names = "--delay", paramLabel = "S", description = "Hold each reply back; the course has 0.1 (default: 0).")
    double delay;

    @Option(
            names = "--latency",
            paramLabel = "S",
            description = "The whole delay that the controller expects (default: 0.1, or a longer --delay).")
    @Nullable
    Double latency;

    @Mixin
    ControllerOptions controller;

    @Override
    public Integer call() throws ExecutionException {
        Settings settings = settings();
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new InputException("--host " + host + " is not a known address");
        }
        try (KinematicMpc spare = new KinematicMpc(settings)) {
            spare.warmUp();
        }
        PrintWriter err = spec.commandLine().getErr();
        Consumer<String> log = message -> Commands.warn(err, message);
        try (SimulatorServer server = new SimulatorServer(address, settings, controller::route, delay, log)) {
            server.listen();
            log.accept("listening on " + host + ", port " + server.getPort() + "; expecting a latency of "
                    + settings.get(CarSettings.LATENCY) + " s");
            log.accept("the server stopped: " + server.awaitFailure());
            return Commands.FAILED;
        } catch (InterruptedException e) {
            return Commands.DONE;
        }
    }

    private Settings settings() {
        if (controller.kind != ControllerOptions.Kind.KINEMATIC) {
            throw new InputException("serve drives with the kinematic controller only");
        }
        if (port < 0 || port > MAX_PORT) {
            throw new InputException("--port is " + port + ", but must be from 0 to " + MAX_PORT);
        }
        if (!(delay >= 0 && delay <= MAX_DELAY)) {
            throw new InputException("--delay is " + delay + ", but must be from 0 to 5 seconds");
        }
        Settings settings = controller.settings(speed, latency);
        double expected = latency != null ? latency : Math.max(delay, settings.get(CarSettings.LATENCY));
        // In lock step one command is in flight, for the whole latency.
        return settings.with(CarSettings.LATENCY, expected)
                .with(ControlSettings.RUNTIME_FREQUENCY, 1 / Math.max(0.02, expected));
    }
}
