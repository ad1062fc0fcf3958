package io.tapeline.nlp;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.nlp.core.Declarations;
import io.tapeline.nlp.model.RerecordedModel;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.model.TapePart;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** A problem whose function is recorded anew at every point. It is serializable if the function is. */
final class RerecordedProblem extends Problem {
    private static final long serialVersionUID = 1;

    private final double[] parameters;

    @SuppressWarnings("serial")
    private final BiFunction<Ad[], Ad[], Ad[]> function;

    private RerecordedProblem(Declarations declared, double[] parameters, BiFunction<Ad[], Ad[], Ad[]> function) {
        super(declared);
        this.parameters = parameters;
        this.function = function;
    }

    static Problem of(double[] x0, double[] p0, BiFunction<Ad[], Ad[], Ad[]> function) {
        int m = GeneralProblem.constraintsOf(Tape.record(x0, p0, function));
        Declarations declared = Declarations.plain(x0.length, m, p0.length, false);
        System.arraycopy(x0, 0, declared.start(), 0, x0.length);
        return new RerecordedProblem(declared, p0.clone(), function);
    }

    @Override
    public int parameterCount() {
        return parameters.length;
    }

    @Override
    double[] recordedParameters() {
        return parameters.clone();
    }

    @Override
    Supplier<SparseModel> prepare(boolean withHessian) {
        return RerecordedModel.prepare(
                variableCount(), constraintCount(), parameterCount(), (x, p) -> Tape.record(x, p, function));
    }

    @Override
    List<TapePart> parts(double[] x, double[] p) {
        return TapePart.whole(Tape.record(x, p, function));
    }

    @Override
    Optional<String> nonFinite(double[] x, double[] p, int order) {
        return Explanation.ofNonFinite(this, Tape.trace(x, p, function), x, p, order);
    }
}
