package org.coinor;

import io.tapeline.nlp.core.Point;

/** What the getters of {@link Ipopt} return. It outlives the native problem. */
final class Solution {
    final Point point;
    final double[] constraints;
    double objective = Double.NaN;
    int status = Ipopt.INVALID_PROBLEM_DEFINITION;

    Solution(int n, int m) {
        point = new Point(n, m);
        constraints = new double[m];
    }
}
