package io.tapeline.nlp.core;

/** One line of the iteration log, overwritten at each iteration. */
public final class Progress {
    public int iteration;
    public boolean restoration;
    public double objective;
    public double primalInfeasibility;
    public double dualInfeasibility;
    public double barrier;
    public double stepNorm;
    public double regularization;
    public double dualStep;
    public double primalStep;
    public int lineSearchTrials;
}
