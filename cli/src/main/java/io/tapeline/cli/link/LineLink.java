package io.tapeline.cli.link;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tapeline.cli.input.InputException;
import io.tapeline.cli.vehicle.VehicleType;
import io.tapeline.mpc.Command;
import io.tapeline.mpc.ControlLoop;
import io.tapeline.mpc.Controller;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.racing.RacingMpc;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A {@link ControlLoop} over JSON lines. */
public final class LineLink<S, P, C extends Command<S>> {
    /** After the input ends, so many more ticks make sure that its last line has been answered. */
    private static final int LAST_TICKS = 2;

    private final VehicleType<S, P, C> vehicleType;
    private final ControlLoop<S, P, C> loop;
    private final PrintWriter out;
    private final long startedAt = System.nanoTime();
    private volatile boolean inputEnded;
    private int ticksSinceEnd;

    private LineLink(VehicleType<S, P, C> vehicleType, Controller<S, P, C> controller, PrintWriter out) {
        this.vehicleType = vehicleType;
        this.out = out;
        loop = new ControlLoop<>(controller);
    }

    /** Returns when the input has ended or the output is closed. */
    public static <S, P, C extends Command<S>> void run(
            VehicleType<S, P, C> vehicleType,
            Settings settings,
            InputStream in,
            PrintWriter out,
            Consumer<String> warn) {
        try (Controller<S, P, C> controller = InputException.refusing("", () -> vehicleType.controller(settings))) {
            controller.warmUp();
            LineLink<S, P, C> link = new LineLink<>(vehicleType, controller, out);
            link.listen(new LineInput<>(vehicleType, link.loop, controller instanceof RacingMpc, warn), in, warn);
            link.tickUntilStopped();
        }
    }

    private void listen(LineInput<S, P> input, InputStream in, Consumer<String> warn) {
        Thread reader = new Thread(
                () -> {
                    try {
                        input.read(new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8)));
                    } catch (IOException e) {
                        warn.accept("cannot read the input: " + e.getMessage());
                    } finally {
                        inputEnded = true;
                    }
                },
                "control input");
        reader.setDaemon(true);
        reader.start();
    }

    /** A signal that ends the process also gets its last, braking line out. */
    private void tickUntilStopped() {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            loop.stop();
            done.completeOnTimeout(false, 1, TimeUnit.SECONDS).join();
        }));
        loop.run(this::write);
        done.complete(true);
    }

    private void write(ControlLoop.Tick<C> tick) {
        C command = tick.command();
        ObjectNode line = Json.MAPPER
                .createObjectNode()
                .put("t", (System.nanoTime() - startedAt) / 1e9)
                .put("status", command.status().toString())
                .put("reason", command.reason())
                .putPOJO("command", tick.publish() ? vehicleType.controls(command) : null)
                .put("iterations", command.iterations())
                .put("solve_us", Math.round(tick.solveSeconds() * 1e9) / 1e3)
                .putPOJO(
                        "predicted",
                        command.predicted().stream().map(vehicleType::named).toList())
                .putPOJO(
                        "reference",
                        command.reference().stream().map(vehicleType::named).toList());
        out.print(line + "\n");
        if (out.checkError() || (inputEnded && ++ticksSinceEnd >= LAST_TICKS)) { // the check also flushes
            loop.stop();
        }
    }
}
