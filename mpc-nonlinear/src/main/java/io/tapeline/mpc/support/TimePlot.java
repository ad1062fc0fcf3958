package io.tapeline.mpc.support;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Draws values over time as SVG, with their limits. */
public final class TimePlot {
    private static final int WIDTH = 400;
    private static final int HEIGHT = 130;
    private static final int LEFT = 54;
    private static final int RIGHT = WIDTH - 16;
    private static final int TOP = 6;
    private static final int BOTTOM = HEIGHT - 20;

    /** A longer run is cut into so many stretches, each drawn by its lowest and highest value. */
    private static final int STRETCHES = 700;

    private final double[] times;
    private final double end;
    private final int stretch;
    private final String timeAxis;

    public TimePlot(double[] times, IntPredicate failed) {
        this.times = times;
        end = times.length == 1 ? 1 : times[times.length - 1];
        stretch = (times.length + STRETCHES - 1) / STRETCHES;
        StringBuilder axis = new StringBuilder();
        ticks(0, end).forEach(time -> axis.append(label(x(time), HEIGHT - 4, "middle", number(time) + " s")));
        IntStream.range(0, times.length)
                .filter(failed)
                .map(i -> (int) x(times[i]))
                .distinct()
                .forEach(x -> axis.append(line("M" + x + " " + BOTTOM + "v6", "#d11a2a", "")));
        timeAxis = axis.toString();
    }

    public String svg(double[] values, Interval limits) {
        double[] finite = DoubleStream.of(limits.lower(), limits.upper())
                .filter(limit -> Math.abs(limit) < 1e15)
                .toArray();
        DoubleSummaryStatistics all = DoubleStream.concat(Arrays.stream(values), Arrays.stream(finite))
                .summaryStatistics();
        double margin = Math.max(0.06 * (all.getMax() - all.getMin()), Math.max(1e-3 * Math.abs(all.getMax()), 1e-12));
        double low = all.getMin() - margin;
        double high = all.getMax() + margin;
        DoubleUnaryOperator y = value -> TOP + (high - value) / (high - low) * (BOTTOM - TOP);
        StringBuilder svg = new StringBuilder("<svg role=\"img\" viewBox=\"0 0 " + WIDTH + " " + HEIGHT + "\">");
        ticks(low, high)
                .forEach(value -> svg.append(level(y.applyAsDouble(value), "#e3e6eb", ""))
                        .append(label(LEFT - 5, y.applyAsDouble(value) + 4, "end", number(value))));
        for (double limit : finite) {
            svg.append(level(y.applyAsDouble(limit), "#e07b00", " stroke-dasharray=\"5 3\""));
        }
        String points = shown(values)
                .mapToObj(i -> point(x(times[i]), y.applyAsDouble(values[i])))
                .collect(Collectors.joining(" "));
        return svg + line("M" + points, "#1764c0", "") + timeAxis + "</svg>";
    }

    /** To four significant digits. */
    public static String number(double value) {
        BigDecimal rounded = new BigDecimal(value, new MathContext(4)).stripTrailingZeros();
        return Math.abs(value) < 1e6 && Math.abs(value) >= 1e-4 ? rounded.toPlainString() : rounded.toString();
    }

    private IntStream shown(double[] values) {
        return IntStream.iterate(0, from -> from < values.length, from -> from + stretch)
                .flatMap(from -> {
                    int lowest = from;
                    int highest = from;
                    for (int i = from; i < Math.min(values.length, from + stretch); i++) {
                        lowest = values[i] < values[lowest] ? i : lowest;
                        highest = values[i] > values[highest] ? i : highest;
                    }
                    return IntStream.of(lowest, highest).distinct().sorted();
                });
    }

    /** Round values that divide a span into at most five parts. */
    private static DoubleStream ticks(double low, double high) {
        double power = Math.pow(10, Math.floor(Math.log10((high - low) / 5)));
        double step = DoubleStream.of(1, 2, 5)
                .map(factor -> factor * power)
                .filter(each -> (high - low) / each <= 5)
                .findFirst()
                .orElse(10 * power);
        return LongStream.rangeClosed((long) Math.ceil(low / step), (long) Math.floor(high / step))
                .mapToDouble(i -> (double) i * step);
    }

    private double x(double time) {
        return LEFT + time / end * (RIGHT - LEFT);
    }

    private static String level(double y, String colour, String style) {
        return line("M" + point(LEFT, y) + "H" + RIGHT, colour, style);
    }

    private static String line(String path, String colour, String style) {
        return "<path fill=\"none\" stroke=\"" + colour + "\"" + style + " d=\"" + path + "\"/>";
    }

    private static String label(double x, double y, String anchor, String text) {
        return String.format(
                Locale.ROOT, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>", x, y, anchor, text);
    }

    private static String point(double x, double y) {
        return String.format(Locale.ROOT, "%.1f %.1f", x, y);
    }
}
