package io.tapeline.nlp.interior;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.model.TapeModel;
import io.tapeline.nlp.options.OptionValue;
import io.tapeline.nlp.reformulation.ScaledModel;
import io.tapeline.nlp.reformulation.SlackModel;
import java.util.function.Function;

/** The solver's parts for a small model without scaling, with the loop standing at a chosen point. */
final class Parts {
    final InteriorOptions options = new InteriorOptions(false);
    final SparseModel model;
    final InteriorPoint loop;
    final OptimalityTest test;
    private final ScalingChoice scaling;
    private final Initialization initialization;

    /** The function gives the objective and then constraints that must be 0. The variables are free. */
    Parts(int variables, Function<Ad[], Ad[]> function) {
        options.set("nlp_scaling_method", new OptionValue("none"));
        model = TapeModel.prepare(Tape.record(new double[variables], function), true)
                .get();
        ScaledModel scaled = new ScaledModel(model);
        SlackModel standard = new SlackModel(scaled);
        loop = new InteriorPoint(standard, options);
        scaling = new ScalingChoice(model, scaled, options);
        initialization = new Initialization(model, scaled, scaling, standard, loop, options);
        test = new OptimalityTest(loop, scaled, scaling, model.constraintBounds(), true);
    }

    Parts at(double... x) {
        return at(new double[x.length], new double[model.constraintCount()], x);
    }

    Parts at(double[] lowerMultipliers, double[] multipliers, double... x) {
        Point point = new Point(x.length, multipliers.length);
        System.arraycopy(lowerMultipliers, 0, point.zLower, 0, x.length);
        System.arraycopy(multipliers, 0, point.lambda, 0, multipliers.length);
        scaling.start(x, true, null);
        Evaluation first = scaling.evaluateStart(x, Push.NONE, Order.FIRST);
        scaling.apply();
        initialization.place(first, Push.NONE, point);
        loop.rule.start(1e-9, false);
        loop.start();
        loop.lineSearch.reset(loop.rule.mu);
        loop.measure();
        return this;
    }

    /** Searches along the Newton direction. */
    boolean step() {
        loop.newton.linearize(loop.current());
        loop.inertia.factor(loop.rule.mu);
        loop.newton.solve(loop.rule.mu, loop.current().evaluation.constraints, null, loop.direction);
        return loop.lineSearch.search(loop.direction, loop.residuals, 0);
    }
}
