package io.tapeline.ad.sweep;

/** The arrays that an atomic function's Taylor rules work on, by order and then index. */
public class RuleArrays {
    public final int argumentCount;
    public final int resultCount;
    public double[][] x = {};
    public double[][] y = {};
    public double[][] weights = {};
    public double[][] partials = {};

    protected RuleArrays(int argumentCount, int resultCount) {
        this.argumentCount = argumentCount;
        this.resultCount = resultCount;
    }

    /** Makes room for this many orders. Growing loses the contents. */
    public final void hold(int orders) {
        if (x.length < orders) {
            x = new double[orders][argumentCount];
            y = new double[orders][resultCount];
            weights = new double[orders][resultCount];
            partials = new double[orders][argumentCount];
        }
    }
}
