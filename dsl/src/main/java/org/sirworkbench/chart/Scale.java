package org.sirworkbench.chart;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** An axis with its ends settled: it turns a value into a share of the axis, from 0 to 1. */
public record Scale(Axis axis, double low, double high) {
    private static final double MARGIN = 0.04;
    private static final double JUST_AFTER_ZERO = 0.005;

    /** The share of the height that curves leave to the labels of upright rules. */
    private static final double LABEL_ROOM = 0.12;

    public static Scale ofX(Chart chart) {
        List<Mark> marks = chart.visible().stream()
                .filter(mark -> mark.kind() != Mark.Glyph.SHADE && mark.kind() != Mark.Glyph.GUIDE)
                .toList();
        return of(
                chart.x,
                DoubleStream.concat(
                        marks.stream().flatMapToDouble(mark -> Arrays.stream(mark.x())), ruled(chart, true)),
                false);
    }

    /** Fits the values that lie within the x scale. */
    public static Scale ofY(Chart chart, boolean second, Scale x) {
        Axis axis = second ? chart.second : chart.y;
        DoubleStream.Builder values = DoubleStream.builder();
        for (Mark mark : chart.visible()) {
            if (mark.secondAxis() == second && mark.kind() != Mark.Glyph.SHADE && mark.kind() != Mark.Glyph.GUIDE) {
                gather(mark, x, axis.log(), values);
            }
        }
        Scale fitted =
                of(axis, second ? values.build() : DoubleStream.concat(values.build(), ruled(chart, false)), true);
        boolean labelled = chart.rules.stream()
                .anyMatch(rule -> rule.vertical() && !rule.label().isBlank());
        double free = chart.belowStrips() - (labelled ? LABEL_ROOM : 0);
        return free == 1 || !Double.isNaN(axis.high())
                ? fitted
                : new Scale(axis, fitted.low, fitted.low + (fitted.high - fitted.low) / free);
    }

    private static DoubleStream ruled(Chart chart, boolean vertical) {
        return chart.rules.stream().filter(rule -> rule.vertical() == vertical).mapToDouble(ReferenceLine::value);
    }

    /** @param fromZero whether to start at 0 where that hides little */
    static Scale of(Axis axis, DoubleStream values, boolean fromZero) {
        DoubleUnaryOperator forward = value -> axis.log() ? Math.log10(value) : value;
        var range = values.map(forward).filter(value -> Math.abs(value) < 1e300).summaryStatistics();
        double low = range.getCount() == 0 ? 0 : range.getMin();
        double high = range.getCount() == 0 ? 1 : range.getMax();
        // What lies below a fixed end must not widen the margin at the other.
        low = axis.log() && axis.low() > 0 ? Math.min(high, Math.max(low, Math.log10(axis.low()))) : low;
        boolean zero = !axis.log() && low >= 0 && (low == 0 || (fromZero && low < high / 2));
        if (high - low <= 1e-7 * Math.abs(high)) {
            double half = axis.log() || high == 0 ? 1 : Math.abs(high) / 10;
            low -= half;
            high += half;
        }
        double margin = MARGIN * (high - (zero ? 0 : low));
        double from = Double.isFinite(forward.applyAsDouble(axis.low()))
                ? forward.applyAsDouble(axis.low())
                : zero ? 0 : low - margin;
        double to = Double.isFinite(forward.applyAsDouble(axis.high()))
                ? forward.applyAsDouble(axis.high())
                : high + margin;
        return new Scale(axis, from, to > from ? to : from + 1);
    }

    /** NaN for a value that a log axis cannot show. */
    public double share(double value) {
        return ((axis.log() ? value > 0 ? Math.log10(value) : Double.NaN : value) - low) / (high - low);
    }

    public double value(double share) {
        double position = low + share * (high - low);
        return axis.log() ? Math.pow(10, position) : position;
    }

    /** A curve that rises from zero passes through every power of ten; its first moments do not set a log axis. */
    private static void gather(Mark mark, Scale x, boolean log, DoubleStream.Builder values) {
        double lastZero = Double.NaN;
        for (int i = 0; i < mark.y().length; i++) {
            // A box counts if any of it is in view.
            double at = mark.kind() != Mark.Glyph.BOXES
                    ? x.share(mark.x()[i])
                    : x.share(mark.x()[2 * i]) >= 1 || x.share(mark.x()[2 * i + 1]) <= 0 ? Double.NaN : 0.5;
            lastZero = mark.y()[i] <= 0 ? at : lastZero;
            if (at >= -1e-9 && at <= 1 + 1e-9 && !(log && mark.isLine() && Math.abs(at - lastZero) < JUST_AFTER_ZERO)) {
                values.add(mark.y()[i]);
                if (mark.top().length > 0) {
                    values.add(mark.top()[i]);
                }
            }
        }
    }
}
