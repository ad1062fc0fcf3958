package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.MultiStart;
import io.tapeline.nlp.MultiStartResult;
import io.tapeline.nlp.Problem;

/** The six local minima of the six-hump camel function. */
public final class ManyStarts {
    private ManyStarts() {}

    public static void main(String[] arguments) {
        Problem camel = Problem.record(m -> {
            Ad x = m.variable("x", 1.5, -3, 3);
            Ad y = m.variable("y", 0.8, -2, 2);
            Ad inX = pow(x, 2)
                    .times(4)
                    .minus(pow(x, 4).times(2.1))
                    .plus(pow(x, 6).div(3));
            m.minimize(inX.plus(x.times(y)).plus(pow(y, 4).minus(pow(y, 2)).times(4)));
        });
        MultiStartResult found = MultiStart.of(camel.instance(), 100).solve();
        System.out.println(found.best().status() + " " + found.best().objective()); // => solved -1.03163
        System.out.println(
                found.minima().size() + " " + found.minima().get(5).result().objective()); // => 6 2.10425
    }
}
