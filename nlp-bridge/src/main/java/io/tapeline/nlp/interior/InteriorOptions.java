package io.tapeline.nlp.interior;

/** The built-in solver's options, under the names that Ipopt has for them. They are set before a solver is made. */
public final class InteriorOptions {
    /** How far a start is moved inside the bounds of its variables, and of its slacks. */
    static final class Push {
        double bound;
        double boundFraction;
        double slack;
        double slackFraction;

        Push(double all) {
            bound = all;
            boundFraction = all;
            slack = all;
            slackFraction = all;
        }
    }

    public double tol = 1e-8;
    public double constrViolTol = 1e-4;
    public int maxIter = 3000;
    public boolean limitedMemory;
    final Push coldPush = new Push(1e-2);
    final Push warmPush = new Push(1e-9);
    double warmStartMultBoundPush = 1e-9;
    double boundMultInitVal = 1;
    double constrMultInitMax;
    double boundRelaxFactor = 1e-8;
    double nlpScalingMaxGradient = 100;
    double nlpScalingMinValue = 1e-8;
    double barrierTolFactor = 10;
    double muLinearDecreaseFactor = 0.2;
    double muSuperlinearDecreasePower = 1.5;
    double tauMin = 0.99;
    int maxSoc = 4;
    int limitedMemoryMaxHistory = 6;

    /** Over the stages of a control problem, estimating the first multipliers costs more iterations than it saves. */
    public InteriorOptions(boolean staged) {
        constrMultInitMax = staged ? 0 : 1000;
    }
}
