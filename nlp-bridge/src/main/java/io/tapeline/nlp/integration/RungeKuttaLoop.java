package io.tapeline.nlp.integration;

import io.tapeline.ad.Evaluator;
import io.tapeline.ad.compile.Runner;
import io.tapeline.nlp.core.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One thread's integration of a step x' = Φ(z; p), with its first and second derivatives by z. */
public final class RungeKuttaLoop {
    private static final int VALUES = 0;
    private static final int FIRST = 1;
    private static final int SECOND = 2;
    private static final int ADJOINT = 3;

    private final ContinuousDynamics dynamics;
    private final ExplicitMethod method;
    private final int states;
    private final int width;
    private final Runner[] runners;

    // What the runners read and write.
    private final double[] point;
    private final double[] parameters;
    private final double[] multipliers;
    private final double[] rate;

    /** By stage. */
    private final double[][] slopes;

    private final double[][] curvatures;

    /** The state at the start of a substep, and at its end. */
    private final double[] start;

    private final double[] end;

    private final Sensitivities sensitivities;

    // For the reverse sweep: the point and μ of each stage of each substep, one ζ, and the sum of the ζ.
    private double[][] points = {};
    private double[][] adjoints = {};
    private final double[] ofPoint;
    private final double[] adjoint;

    private @Nullable Evaluator careful;

    RungeKuttaLoop(ContinuousDynamics dynamics, RateFunctions functions) {
        this.dynamics = dynamics;
        method = dynamics.method;
        states = dynamics.rate.outputCount();
        width = dynamics.rate.inputCount();
        point = new double[width];
        parameters = dynamics.rate.parameters();
        multipliers = new double[states];
        rate = new double[states];
        slopes = new double[method.stages()][functions.jacobian.size()];
        curvatures = new double[method.stages()][functions.hessian.size()];
        start = new double[states];
        end = new double[states];
        sensitivities = new Sensitivities(method, functions);
        ofPoint = new double[width];
        adjoint = new double[width];
        runners = functions.routines.stream().map(Runner::new).toArray(Runner[]::new);
        for (Runner runner : runners) {
            runner.bind(RateFunctions.POINT, point);
            runner.bind(RateFunctions.PARAMETERS, parameters);
            runner.bind(RateFunctions.MULTIPLIERS, multipliers);
            runner.bind(RateFunctions.RATE, rate);
        }
        runners[ADJOINT].bind(RateFunctions.ADJOINT, ofPoint);
    }

    /** Writes the next state. */
    public void advance(double[] z, double[] p, double[] next) {
        run(z, p, VALUES, false);
        System.arraycopy(end, 0, next, 0, states);
    }

    /** Writes the next state, and its derivatives by z into a padded matrix. */
    public void linearize(double[] z, double[] p, double[] next, double[][] jacobian) {
        run(z, p, FIRST, false);
        sensitivities.handOver(jacobian);
        System.arraycopy(end, 0, next, 0, states);
        if (isSpoilt(jacobian, states)) {
            double[][] exact = careful(p).jacobian(z);
            for (int i = 0; i < states; i++) {
                System.arraycopy(exact[i], 0, jacobian[i], 0, width);
            }
        }
    }

    /** Writes the next state, and returns the gradient of λᵀΦ, which holds until the next call. */
    public double[] adjoint(double[] z, double[] p, double[] lambda, double[] next) {
        if (points.length == 0) {
            points = new double[dynamics.substeps * method.stages()][states];
            adjoints = new double[points.length][states];
        }
        run(z, p, VALUES, true);
        System.arraycopy(end, 0, next, 0, states);
        reverse(lambda);
        return adjoint;
    }

    /** The lower triangle of the Hessian of λᵀΦ, which holds until the next call. */
    public double[][] hessian(double[] z, double[] p, double[] lambda) {
        adjoint(z, p, lambda, rate);
        run(z, p, SECOND, false);
        return isSpoilt(sensitivities.hessian, width) ? careful(p).hessian(z, lambda) : sensitivities.hessian;
    }

    private void run(double[] z, double[] p, int order, boolean keepsPoints) {
        System.arraycopy(p, 0, parameters, 0, parameters.length);
        System.arraycopy(z, 0, point, 0, width);
        System.arraycopy(z, 0, end, 0, states);
        double h = parameters[dynamics.timeStep] / dynamics.substeps;
        if (order != VALUES) {
            sensitivities.start(order == SECOND);
        }
        for (int substep = 0; substep < dynamics.substeps; substep++) {
            substep(h, substep * method.stages(), order, keepsPoints);
            if (order != VALUES) {
                sensitivities.advance(h, slopes, order == SECOND ? curvatures : null);
            }
        }
    }

    private void substep(double h, int first, int order, boolean keepsPoints) {
        System.arraycopy(end, 0, start, 0, states);
        System.arraycopy(end, 0, point, 0, states);
        for (int s = 0; s < method.stages(); s++) {
            if (keepsPoints) {
                System.arraycopy(point, 0, points[first + s], 0, states);
            } else if (order == SECOND) {
                System.arraycopy(adjoints[first + s], 0, multipliers, 0, states);
            }
            evaluateRate(order, s);
            move(h * method.nextNode(s), h * method.weight(s));
        }
    }

    private void move(double toNext, double weight) {
        for (int i = 0; i < states; i++) {
            point[i] = start[i] + toNext * rate[i];
            end[i] += weight * rate[i];
        }
    }

    private void evaluateRate(int order, int stage) {
        Runner runner = runners[order];
        if (order >= FIRST) {
            runner.bind(RateFunctions.JACOBIAN, slopes[stage]);
        }
        if (order == SECOND) {
            runner.bind(RateFunctions.HESSIAN, curvatures[stage]);
        }
        runner.run(0, 1);
    }

    /** μ_s = h b_s λ + h c_(s+1) ζ_(s+1), where ζ_s = f_xᵀ μ_s is the adjoint of the stage's point, and adds to λ. */
    private void reverse(double[] lambda) {
        double h = parameters[dynamics.timeStep] / dynamics.substeps;
        Arrays.fill(adjoint, 0);
        System.arraycopy(lambda, 0, adjoint, 0, states);
        for (int index = points.length - 1; index >= 0; index--) {
            int s = index % method.stages();
            if (s == method.stages() - 1) {
                System.arraycopy(adjoint, 0, end, 0, states);
                Arrays.fill(ofPoint, 0);
            }
            double weight = h * method.weight(s);
            double toNext = h * method.nextNode(s);
            for (int i = 0; i < states; i++) {
                multipliers[i] = weight * end[i] + toNext * ofPoint[i];
            }
            System.arraycopy(multipliers, 0, adjoints[index], 0, states);
            System.arraycopy(points[index], 0, point, 0, states);
            runners[ADJOINT].run(0, 1);
            Vectors.addScaled(adjoint, 1, ofPoint, adjoint, width);
        }
    }

    /**
     * A dense product spreads an infinite slope over its whole row, although that slope may be by a fixed variable
     * alone. If the state is finite, such a point is left to the unrolled tape, which knows which terms take no part.
     */
    private boolean isSpoilt(double[][] matrix, int rows) {
        double sum = 0;
        for (int i = 0; i < rows; i++) {
            sum += matrix[i][0];
        }
        return !Double.isFinite(sum) && Vectors.firstNotFinite(end) < 0;
    }

    private Evaluator careful(double[] p) {
        if (careful == null) {
            careful = dynamics.unrolled().evaluator();
        }
        careful.setParameters(p);
        return careful;
    }
}
