package org.sirworkbench.chart;

import java.awt.Color;
import java.awt.Font;
import java.awt.geom.Rectangle2D;
import java.text.DecimalFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.style.Styler;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Pen;
import org.sirworkbench.picture.Rounding;

/** A matrix as XChart's heat map, with each value written in its cell where there is room. */
final class MatrixChart extends HeatMapChart implements Plotter {
    /** Light throughout, because XChart writes all values in one colour. */
    private static final Color[] BLUES = {new Color(0xF7FBFF), new Color(0xB5D4E9), new Color(0x4A98C9)};

    private final double[][] cells;

    MatrixChart(Chart chart) {
        super(Chart.SIZE.width, Chart.SIZE.height, Styler.ChartTheme.XChart);
        cells = chart.cells;
        List<Number[]> values = new ArrayList<>();
        for (int row = 0; row < cells.length; row++) {
            for (int column = 0; column < cells[row].length; column++) {
                values.add(new Number[] {column, row, cells[row][column]});
            }
        }
        addSeries("values", chart.x.categories(), chart.y.categories(), values);
        Plotter.dress(styler);
        Axis range = chart.colours.orElseThrow();
        double size = Math.max(-range.low(), range.high());
        styler.setRangeColors(BLUES.clone())
                .setMin(range.low())
                .setMax(range.high())
                .setShowValue(true)
                .setValueFont(Pen.BODY.deriveFont(cells[0].length > 8 ? 11f : 14f))
                .setValueFontColor(Palette.INK)
                .setHeatMapValueDecimalPattern(
                        size >= 100 ? "#,##0" : size >= 5 ? "0.#" : size >= 0.5 ? "0.##" : "0.###")
                .setPlotGridLinesVisible(false);
        if (size >= 1e5 || size < 0.01) {
            styler.setHeatMapDecimalValueFormatter(value -> Rounding.number(value, 2));
        }
    }

    @Override
    public HeatMapChart xchart() {
        return this;
    }

    @Override
    public Rectangle2D draw(XChartPen pen, ChartPainter view, int width, int height) {
        try (Loan loan = new Loan()) {
            Function<Double, String> format = Objects.requireNonNullElse(
                    styler.getHeatMapDecimalValueFormatter(),
                    new DecimalFormat(styler.getHeatMapValueDecimalPattern())::format);
            Font font = styler.getValueFont();
            boolean room = view.plot.height > 1.2 * font.getSize2D() * cells.length
                    && Arrays.stream(cells)
                            .flatMapToDouble(Arrays::stream)
                            .allMatch(value -> view.plot.width
                                    > (Pen.width(pen, font, format.apply(value)) + 3) * cells[0].length);
            loan.set(styler::isShowValue, styler::setShowValue, styler.isShowValue() && room && !pen.isMute());
            loan.set(styler::getValueFont, styler::setValueFont, view.watched(font));
            paint(pen, width, height);
        }
        return plot.getBounds();
    }

    @Override
    public Color ramp(double share) {
        return Palette.along(List.of(styler.getRangeColors()), share);
    }

    @Override
    public void readInto(Chart chart) {
        chart.colours = chart.colours.map(axis -> axis.between(styler.getMin(), styler.getMax()));
    }
}
