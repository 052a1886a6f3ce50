package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.fit.Inference;
import org.sirworkbench.forecast.Forecast;
import org.sirworkbench.forecast.Forecast.Fan;
import org.sirworkbench.forecast.HubTable;
import org.sirworkbench.forecast.Score;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.plot.ForecastPlot;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Session;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.syntax.support.Failures;
import org.sirworkbench.syntax.support.WordUse.Argument;
import org.sirworkbench.table.Table;
import org.sirworkbench.table.read.Data;
import org.sirworkbench.time.Calendar;

/** A forecast, as a script holds it. It is worked out when first asked for. */
public final class ForecastResult extends TableResult {
    /** The options of {@code csv} for a hub's file. */
    public static final List<String> HUB_OPTIONS = List.of("format", "reference", "target", "location");

    private static final int ROWS_IN_SUMMARY = 60;

    private final InferenceResult<?> fitted;
    private final Function<Inference, Forecast> source;
    private final String title;
    private final Span at;
    private Forecast known;

    public ForecastResult(
            Session session, InferenceResult<?> fitted, Function<Inference, Forecast> source, String title, Span at) {
        super(session);
        this.fitted = fitted;
        this.source = source;
        this.title = title;
        this.at = at;
    }

    public double mean(String series, Object time) {
        return samples(series, time).mean();
    }

    public double sd(String series, Object time) {
        return samples(series, time).sd();
    }

    public double quantile(String series, Object time, double share) {
        Fan fan = forecast().fan(series);
        return fan.quantile(fan.horizon().row(time), share);
    }

    /** Holds the forecast against a table of later data, or a list of tables. */
    public ScoreResult score(Object later) {
        List<Data> tables = (later instanceof List<?> list ? list.stream() : Stream.of(later))
                .map(table -> {
                    if (table instanceof DataResult result) {
                        return result.data;
                    }
                    throw new SirException(
                            Code.ARGUMENT,
                            "a score needs a table that was read with data(…), not " + Failures.describe(table),
                            "write it as: next.score(data('later.csv'))");
                })
                .toList();
        Score score = new Score(forecast(), tables);
        score.warnings().forEach(session::warn);
        return new ScoreResult(session, this, score);
    }

    /** The rows that {@code csv} writes with {@code format: 'hub'}. */
    @Internal
    public static Result forHub(Args args, Result result) {
        Argument format = args.required("format");
        if (!args.text(format).equals("hub")) {
            throw args.wrong(format, "'hub'");
        }
        if (!(result instanceof ForecastResult next)) {
            throw new SirException(
                    Code.ARGUMENT,
                    format.at(),
                    "format: 'hub' is for forecasts",
                    "write it as: csv forecast(best, until: 60), format: 'hub'");
        }
        return new TableResult(
                next.session,
                next.title,
                HubTable.of(
                        next.forecast(),
                        args.option("reference").map(date -> Calendar.parse(args.text(date), date.at())),
                        args.option("target")
                                .map(given -> next.targets(args, given))
                                .orElse(Map.of()),
                        args.option("location").map(place -> Values.label(place.value()))));
    }

    @Override
    @Internal
    public String title() {
        return title;
    }

    @Override
    @Internal
    public Table rows() {
        return forecast().table();
    }

    @Override
    @Internal
    public List<Sheet> sheets() {
        return List.of(Sheet.of(title, rows(), ROWS_IN_SUMMARY)
                .noting(fitted.ask(inference -> InferenceResult.notes(
                        inference,
                        "Half of observations should fall between q25 and q75, and 95% between q025 and q975."))));
    }

    @Override
    @Internal
    public List<String> plotOptions() {
        return List.of("show", "data");
    }

    @Override
    @Internal
    public List<Picture> pictures(Args args, Style style) {
        return List.of(picture(args, args.option("data").map(later -> score(later.value()).score), style));
    }

    Picture picture(Args args, Optional<Score> score, Style style) {
        return ForecastPlot.of(title, forecast(), fitted.ask(Inference::predictions), args.names("show"), score, style);
    }

    private RunningSummary samples(String series, Object time) {
        Fan fan = forecast().fan(series);
        return fan.samples().get(fan.horizon().row(time));
    }

    private Forecast forecast() {
        if (known == null) {
            known = session.answer(() -> fitted.ask(source::apply), List::of, at);
            known.warnings().forEach(warning -> session.warn(warning.orAt(at)));
        }
        return known;
    }

    /** One name for the only series, or a map of names. */
    private Map<String, String> targets(Args args, Argument given) {
        List<String> names =
                forecast().fans().stream().map(HubTable::target).distinct().toList();
        if (!(given.value() instanceof Map<?, ?> map)) {
            if (names.size() > 1) {
                throw args.wrong(
                        given,
                        "a map with a name for each series, such as ['" + names.get(0) + "': 'wk inc flu hosp']");
            }
            return Map.of(names.get(0), args.text(given));
        }
        Map<String, String> targets = new LinkedHashMap<>();
        map.forEach((series, target) -> {
            if (!names.contains(String.valueOf(series))) {
                throw new SirException(
                        Code.ARGUMENT,
                        given.at(),
                        "'" + series + "' is not forecast",
                        Spelling.suggest(String.valueOf(series), names, "the series are"));
            }
            targets.put(String.valueOf(series), String.valueOf(target));
        });
        return targets;
    }
}
