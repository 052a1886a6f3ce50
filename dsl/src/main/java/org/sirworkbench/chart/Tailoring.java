package org.sirworkbench.chart;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.knowm.xchart.internal.chartpart.AxesChart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler.LegendPosition;

/** Hands XChart's chart to a user, and takes back into ours whatever decides its scales and words. */
final class Tailoring {
    /** XChart looks for ever for a spacing that suits a longer label. */
    static final int LONGEST_TICK = 20;

    private Tailoring() {}

    static void apply(Chart chart, Consumer<Object> changes) {
        Plotter plotter = Plotter.of(chart);
        AxesChart<? extends AxesChartStyler, ?> xchart = plotter.xchart();
        AxesChartStyler styler = xchart.getStyler();
        Scale x = Scale.ofX(chart);
        Scale y = Scale.ofY(chart, false, x);
        xchart.setTitle(chart.title());
        xchart.setXAxisTitle(chart.x.label());
        xchart.setYAxisTitle(chart.y.label());
        styler.setXAxisLogarithmic(chart.x.log()).setXAxisMin(x.value(0)).setXAxisMax(x.value(1));
        styler.setYAxisLogarithmic(chart.y.log()).setYAxisMin(y.value(0)).setYAxisMax(y.value(1));
        styler.setLegendVisible(chart.legendPlace != LegendPlace.NONE);
        if (!chart.isMatrix()) {
            styler.setLegendPosition(chart.legendPlace.inXChart());
        }

        changes.accept(xchart);

        chart.titled(Objects.requireNonNullElse(xchart.getTitle(), ""));
        chart.x = read(
                chart.x,
                xchart.getXAxisTitle(),
                styler.isXAxisLogarithmic(),
                changed(styler.getXAxisMin(), x.value(0)),
                changed(styler.getXAxisMax(), x.value(1)));
        chart.y = read(
                chart.y,
                xchart.getYAxisGroupTitle(0),
                styler.isYAxisLogarithmic(),
                Optional.ofNullable(styler.getYAxisMin(0)).or(() -> changed(styler.getYAxisMin(), y.value(0))),
                Optional.ofNullable(styler.getYAxisMax(0)).or(() -> changed(styler.getYAxisMax(), y.value(1))));
        xchart.setYAxisTitle(chart.second.label());
        chart.second = read(
                chart.second,
                xchart.getYAxisGroupTitle(1),
                styler.isYAxisLogarithmic(),
                Optional.ofNullable(styler.getYAxisMin(1)),
                Optional.ofNullable(styler.getYAxisMax(1)));
        chart.legendPlace = place(chart, styler);
        styler.setXAxisTickLabelsFormattingFunction(bounded(styler.getXAxisTickLabelsFormattingFunction()));
        styler.setYAxisTickLabelsFormattingFunction(bounded(styler.getYAxisTickLabelsFormattingFunction()));
        plotter.readInto(chart);
        chart.tailored = Optional.of(plotter);
    }

    private static LegendPlace place(Chart chart, AxesChartStyler styler) {
        if (!styler.isLegendVisible()) {
            return LegendPlace.NONE;
        }
        return Stream.of(LegendPlace.values())
                .filter(place -> place.inXChart() != null && place.inXChart() == styler.getLegendPosition())
                .findFirst()
                .orElse(
                        chart.legendPlace == LegendPlace.BOTTOM || styler.getLegendPosition() == LegendPosition.OutsideS
                                ? LegendPlace.BOTTOM
                                : LegendPlace.TOP);
    }

    private static Optional<Double> changed(Double now, double before) {
        return Optional.ofNullable(now).filter(value -> value != before);
    }

    private static Axis read(Axis axis, String label, boolean log, Optional<Double> low, Optional<Double> high) {
        return axis.labelled(Objects.requireNonNullElse(label, ""))
                .logarithmic(log)
                .between(low.orElse(axis.low()), high.orElse(axis.high()));
    }

    static Function<Double, String> bounded(Function<Double, ?> format) {
        return format == null
                ? null
                : value -> {
                    String label = Plotter.plain(String.valueOf(format.apply(value)));
                    return label.length() > LONGEST_TICK ? label.substring(0, LONGEST_TICK - 1) + "…" : label;
                };
    }
}
