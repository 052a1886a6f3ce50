package org.sirworkbench.plot;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Panels;
import org.sirworkbench.chart.Style;
import org.sirworkbench.fit.Prediction;
import org.sirworkbench.forecast.Forecast;
import org.sirworkbench.forecast.Forecast.Fan;
import org.sirworkbench.forecast.Score;
import org.sirworkbench.model.Labels;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.table.Table;

/** The data, the fit and the fan of a forecast: a chart for each series, in a colour of its own. */
public final class ForecastPlot {
    private static final String DESCRIPTION =
            "The data and the fitted curve, then the forecast's median, and the bands in which 50% and 95% of observations should fall.";

    private ForecastPlot() {}

    /**
     * @param fits one for each fan of the forecast
     * @param show the series to draw; empty for all
     * @param score if there is one, the values that it saw are drawn too
     */
    public static Picture of(
            String title,
            Forecast forecast,
            List<Prediction> fits,
            List<String> show,
            Optional<Score> score,
            Style style) {
        List<Fan> all = forecast.fans();
        Map<String, Color> colours =
                Palette.ofNames(all.stream().map(fan -> fan.horizon().name()).toList());
        List<Fan> shown =
                show.isEmpty() ? all : show.stream().map(forecast::fan).toList();
        String heading = style.title().orElse(title);
        Supplier<Table> table = () -> score.map(Score::table).orElseGet(forecast::table);
        return Panels.of(
                heading,
                DESCRIPTION,
                shown.stream()
                        .map(fan -> chart(
                                        fan,
                                        fits.get(all.indexOf(fan)),
                                        colours.get(fan.horizon().name()),
                                        score)
                                .withData(table)
                                .described(DESCRIPTION)
                                .styled(shown.size() == 1 ? style.titled(heading) : style.untitled()))
                        .toList());
    }

    private static Chart chart(Fan fan, Prediction fit, Color colour, Optional<Score> score) {
        String name = fan.horizon().name();
        String label = Labels.of(fan.horizon().scenario()).find(name).orElse(name);
        double[] times = fan.horizon().series().times();
        double[] past = fit.rows().numbers("time");
        int dots = past.length > 100 ? 4 : 7;
        Chart chart = new Chart(label, Axis.ofTime(fan.horizon().scenario()), Axis.of(label))
                .add(Mark.dots("Data", past, fit.rows().numbers("observed"), colour)
                        .weighing(dots))
                .add(Mark.line("Fit", fit.curve().numbers("time"), fit.curve().numbers("fitted"), colour)
                        .weighing(1.8))
                .add(Mark.line("Forecast", times, quantiles(fan, 0.5), colour).dashed(1))
                .add(Mark.band(
                        "50%", times, quantiles(fan, 0.25), quantiles(fan, 0.75), Palette.translucent(colour, 0.3)))
                .add(Mark.band(
                        "95%", times, quantiles(fan, 0.025), quantiles(fan, 0.975), Palette.translucent(colour, 0.15)));
        score.map(Score::table)
                .map(rows -> rows.rows(IntStream.range(0, rows.size())
                        .filter(row -> rows.column("series").get(row).equals(name))
                        .toArray()))
                .ifPresent(rows -> chart.add(
                        Mark.dots("Seen later", rows.numbers("time"), rows.numbers("observed"), colour.darker())
                                .as(Mark.Glyph.DIAMONDS)
                                .weighing(dots + 2)));
        return chart;
    }

    private static double[] quantiles(Fan fan, double share) {
        double[] values = new double[fan.horizon().size()];
        Arrays.setAll(values, row -> fan.quantile(row, share));
        return values;
    }
}
