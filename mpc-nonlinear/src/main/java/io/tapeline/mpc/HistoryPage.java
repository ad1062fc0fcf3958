package io.tapeline.mpc;

import io.tapeline.mpc.support.Interval;
import io.tapeline.mpc.support.TimePlot;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A {@link History} as an HTML page. */
final class HistoryPage {
    @SuppressWarnings("InlineFormatString") // a whole page would hide the code
    private static final String PAGE = """
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>%1$s</title>
            <link rel="icon" href="data:,">
            <style>
            body { font: 15px/1.4 system-ui, sans-serif; color: #1c2430; background: #f5f6f8; max-width: 1240px;
                   margin: auto; padding: 16px; overflow-wrap: anywhere; }
            h1 { font-size: 22px; margin: 0; }
            h2 { font-size: 17px; margin: 16px 0 8px; }
            h3 { font-size: 14px; margin: 0 0 4px; display: flex; justify-content: space-between; gap: 12px; }
            p, h3 span { color: #566172; font-weight: normal; margin: 2px 0; }
            div { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%%, 380px), 1fr)); gap: 12px; }
            section { background: white; border: 1px solid #dde1e7; border-radius: 8px; padding: 10px 12px; }
            svg { display: block; width: 100%%; font-size: 11px; fill: #566172; }
            </style>
            </head>
            <body>
            <h1>%1$s</h1>
            <p>%2$s</p>
            <p>Dashed lines are limits. A red mark on the time axis is a failed solve.</p>
            <h2>States</h2><div>%3$s</div>
            <h2>Controls</h2><div>%4$s</div>%6$s
            <h2>Solver</h2><div>%5$s</div>
            </body>
            </html>
            """;

    private final History history;
    private final List<String> names;
    private final int states;
    private final TimePlot plot;

    HistoryPage(History history, List<String> names) {
        this.history = history;
        this.names = names;
        states = history.state(0).length;
        int controls = history.controlBounds.size();
        int targets = history.steps.get(0).target().length;
        if (!List.of(0, states + controls, states + controls + targets).contains(names.size())) {
            throw new IllegalArgumentException(
                    "there are " + names.size() + " names for " + states + " states and " + controls + " controls"
                            + (targets > 0 ? ", which the names of " + targets + " stage parameters may follow" : ""));
        }
        plot = new TimePlot(
                series(History.Step::time), period -> history.steps.get(period).status() != ControlStatus.SOLVED);
    }

    String html(String title) {
        StringBuilder ofStates = new StringBuilder();
        IntStream.range(0, states)
                .forEach(i -> ofStates.append(section(
                        names.isEmpty() ? "State " + i : names.get(i),
                        step -> step.state()[i],
                        i < history.stateBounds.size() ? history.stateBounds.get(i) : Interval.FREE)));
        StringBuilder ofControls = new StringBuilder();
        IntStream.range(0, history.controlBounds.size())
                .forEach(i -> ofControls.append(section(
                        names.isEmpty() ? "Control " + i : names.get(states + i),
                        step -> step.controls()[i],
                        history.controlBounds.get(i))));
        return String.format(
                Locale.ROOT,
                PAGE,
                escaped(title),
                escaped(headline()),
                ofStates,
                ofControls,
                section("Time of a step, ms", step -> 1000 * step.solveSeconds(), Interval.FREE),
                targets());
    }

    private String targets() {
        int first = states + history.controlBounds.size();
        String sections = IntStream.range(0, history.steps.get(0).target().length)
                .mapToObj(i -> section(
                        names.size() > first ? names.get(first + i) : "Stage parameter " + i,
                        step -> step.target()[i],
                        Interval.FREE))
                .collect(Collectors.joining());
        return sections.isEmpty() ? "" : "\n<h2>Target</h2><div>" + sections + "</div>";
    }

    private String headline() {
        String failure = history.steps.stream()
                .filter(step -> step.status() != ControlStatus.SOLVED)
                .findFirst()
                .map(step -> " The first, at " + TimePlot.number(step.time()) + " s, ended with " + step.reason() + ".")
                .orElse("");
        return (history.isCompleted() ? "Ran for " : "The plant's state stopped being finite after ") + history.size()
                + " periods, with " + history.failedSolves() + " failed solves." + failure;
    }

    private String section(String name, ToDoubleFunction<History.Step> value, Interval limits) {
        double[] values = series(value);
        double beyond = Arrays.stream(values)
                .filter(each ->
                        Math.abs(each - limits.clamp(each)) > 1e-8 * Math.abs(each)) // not the solver's rounding
                .map(each -> Math.abs(each - limits.clamp(each)))
                .max()
                .orElse(0);
        String note = (beyond > 0 ? "exceeds a limit by " + TimePlot.number(beyond) + "; " : "") + "ends at "
                + TimePlot.number(values[values.length - 1]);
        return "<section><h3>" + escaped(name) + "<span>" + note + "</span></h3>" + plot.svg(values, limits)
                + "</section>\n";
    }

    private double[] series(ToDoubleFunction<History.Step> value) {
        return history.steps.stream().mapToDouble(value).toArray();
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
