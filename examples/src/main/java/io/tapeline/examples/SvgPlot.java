package io.tapeline.examples;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** A plain line plot for the manual's pictures. */
final class SvgPlot {
    private static final int LEFT = 70;
    private static final int RIGHT = 580;
    private static final int TOP = 15;
    private static final int BOTTOM = 270;
    private static final int SAMPLES = 200;

    /** From low to high, with a grid line at each step. */
    record Axis(String title, double low, double high, double step) {
        double at(double share) {
            return low + share * (high - low);
        }

        double share(double value) {
            return (value - low) / (high - low);
        }

        DoubleStream ticks() {
            return DoubleStream.iterate(low, tick -> tick < high + step / 2, tick -> tick + step);
        }
    }

    private final Axis horizontal;
    private final Axis vertical;
    private final StringBuilder svg = new StringBuilder();
    private int legendLines;

    SvgPlot(Axis horizontal, Axis vertical) {
        this.horizontal = horizontal;
        this.vertical = vertical;
        horizontal.ticks().forEach(tick -> {
            add("<path d='M%.1f %dV%d' stroke='#e3e6eb'/>", x(tick), TOP, BOTTOM);
            add("<text x='%.1f' y='%d' text-anchor='middle'>%s</text>", x(tick), BOTTOM + 18, label(tick));
        });
        vertical.ticks().forEach(tick -> {
            add("<path d='M%d %.1fH%d' stroke='#e3e6eb'/>", LEFT, y(tick), RIGHT);
            add("<text x='%d' y='%.1f' text-anchor='end'>%s</text>", LEFT - 8, y(tick) + 4, label(tick));
        });
        add("<text x='%d' y='%d' text-anchor='middle'>%s</text>", (LEFT + RIGHT) / 2, BOTTOM + 40, horizontal.title);
        add(
                "<text transform='translate(18 %d) rotate(-90)' text-anchor='middle'>%s</text>",
                (TOP + BOTTOM) / 2, vertical.title);
    }

    SvgPlot curve(String name, String colour, DoubleUnaryOperator function) {
        StringBuilder points = new StringBuilder();
        for (int i = 0; i <= SAMPLES; i++) {
            double at = horizontal.at((double) i / SAMPLES);
            double y = y(function.applyAsDouble(at));
            if (y >= TOP && y <= BOTTOM) {
                points.append(String.format(Locale.ROOT, "%.1f,%.1f ", x(at), y));
            }
        }
        add(
                "<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>",
                points.toString().strip(), colour);
        return legend(name, colour);
    }

    SvgPlot dots(String name, String colour, double[] xs, double[] ys) {
        for (int i = 0; i < xs.length; i++) {
            add("<circle cx='%.1f' cy='%.1f' r='4' fill='%s'/>", x(xs[i]), y(ys[i]), colour);
        }
        return legend(name, colour);
    }

    void write(Path file) throws IOException {
        Files.writeString(
                file,
                "<svg xmlns='http://www.w3.org/2000/svg' width='600'"
                        + " height='320' font-family='sans-serif' font-size='13'"
                        + " fill='#1c2430'>\n<rect width='600' height='320' fill='white'/>\n" + svg + "</svg>\n");
    }

    private SvgPlot legend(String name, String colour) {
        add(
                "<text x='%d' y='%d' text-anchor='end' fill='%s'>%s</text>",
                RIGHT - 8, TOP + 18 * ++legendLines, colour, name);
        return this;
    }

    @SuppressWarnings("AnnotateFormatMethod") // the examples do not depend on Error Prone's annotations
    private void add(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    private double x(double value) {
        return LEFT + horizontal.share(value) * (RIGHT - LEFT);
    }

    private double y(double value) {
        return BOTTOM - vertical.share(value) * (BOTTOM - TOP);
    }

    private static String label(double tick) {
        return new BigDecimal(tick, new MathContext(4)).stripTrailingZeros().toPlainString();
    }
}
