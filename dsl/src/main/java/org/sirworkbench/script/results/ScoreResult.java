package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.sirworkbench.chart.Style;
import org.sirworkbench.forecast.Score;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Session;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** The score of a forecast, as a script holds it. Its rows are the values that were forecast and seen. */
public final class ScoreResult extends TableResult {
    final Score score;

    private final ForecastResult forecast;

    ScoreResult(Session session, ForecastResult forecast, Score score) {
        super(session, forecast.title() + " score", score.table());
        this.forecast = forecast;
        this.score = score;
    }

    /** The mean weighted interval score. */
    public double getWis() {
        return score.mean("wis", Optional.empty());
    }

    public double wis(String series) {
        return score.mean("wis", Optional.of(series));
    }

    /** The share of values that fell in the central 50% interval. */
    public double getCoverage50() {
        return score.mean("in50", Optional.empty());
    }

    public double getCoverage95() {
        return score.mean("in95", Optional.empty());
    }

    @Override
    @Internal
    public List<Sheet> sheets() {
        List<String> names = score.names();
        Table exact = new Table(List.of(
                Column.ofText("series", names),
                Column.of(
                        "values",
                        names.stream()
                                .mapToDouble(name -> Collections.frequency(rows().column("series"), name))
                                .toArray()),
                means("wis", "wis"),
                means("coverage50", "in50"),
                means("coverage95", "in95")));
        return List.of(new Sheet(
                title(),
                List.of("Series", "Values", "Weighted interval score", "In the 50% interval", "In the 95% interval"),
                names.stream()
                        .map(name -> List.of(
                                name,
                                Rounding.number(exact.numbers("values")[names.indexOf(name)]),
                                Rounding.number(wis(name)),
                                Rounding.percent(score.mean("in50", Optional.of(name))),
                                Rounding.percent(score.mean("in95", Optional.of(name)))))
                        .toList(),
                List.of("The score is a mean over the values, in the unit of the series. Lower is better."),
                () -> exact));
    }

    @Override
    @Internal
    public List<String> plotOptions() {
        return List.of("show");
    }

    @Override
    @Internal
    public List<Picture> pictures(Args args, Style style) {
        return List.of(forecast.picture(args, Optional.of(score), style));
    }

    private Column<?> means(String name, String of) {
        return Column.of(
                name,
                score.names().stream()
                        .mapToDouble(series -> score.mean(of, Optional.of(series)))
                        .toArray());
    }
}
