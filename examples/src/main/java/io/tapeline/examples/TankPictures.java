package io.tapeline.examples;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.DoubleUnaryOperator;

/** Draws the two plots of the tutorial, into the folder that is named or else into {@code target}. */
public final class TankPictures {
    private TankPictures() {}

    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments.length > 0 ? arguments[0] : "target");
        Result fit = TankFit.fit();
        Ad start = Ad.constant(fit.variable("start"));
        Ad conductivity = Ad.constant(fit.variable("conductivity"));
        new SvgPlot(new SvgPlot.Axis("Time, hours", 0, 120, 24), new SvgPlot.Axis("Water, °C", 30, 65, 5))
                .curve(
                        "fitted conductivity",
                        "#1764c0",
                        hours -> TankFit.temperature(start, conductivity, hours).value())
                .curve(
                        "the data sheet's 0.04",
                        "#8a94a3",
                        hours -> TankFit.temperature(start, Ad.constant(0.04), hours)
                                .value())
                .dots("measured", "#c2410c", TankFit.HOURS, TankFit.MEASURED)
                .write(folder.resolve("tank-fit.svg"));

        Problem design = TankDesign.problem();
        try (Solver solver = design.solver(SolverKind.BUILTIN)) {
            DoubleUnaryOperator cost =
                    door -> solver.solve(design.instance().setConstraintBounds("door", Double.NEGATIVE_INFINITY, door))
                            .objective();
            Result best = solver.solve(design.instance());
            new SvgPlot(
                            new SvgPlot.Axis("Width of the door, m", 0.55, 0.95, 0.1),
                            new SvgPlot.Axis("Least cost, euros", 1200, 2000, 200))
                    .curve("solved for each width", "#1764c0", cost)
                    .curve(
                            "the multiplier's tangent",
                            "#8a94a3",
                            door -> best.objective() - best.constraintMultiplier("door") * (door - 0.7))
                    .dots("our design", "#c2410c", new double[] {0.7}, new double[] {best.objective()})
                    .write(folder.resolve("tank-door.svg"));
            double slope = (cost.applyAsDouble(0.7001) - cost.applyAsDouble(0.6999)) / 0.0002;
            System.out.println(slope / best.constraintMultiplier("door")); // => -1.000
        }
    }
}
