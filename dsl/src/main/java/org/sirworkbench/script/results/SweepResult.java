package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sirworkbench.analysis.RtSeries;
import org.sirworkbench.batch.Bands;
import org.sirworkbench.batch.Ensemble;
import org.sirworkbench.batch.Outcome;
import org.sirworkbench.batch.Sweep;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.model.Labels;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.plot.BandPlots;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.plot.SpreadPlots;
import org.sirworkbench.plot.SweepPlots;
import org.sirworkbench.plot.TimePlot;
import org.sirworkbench.plot.TimeView;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.report.SweepSummary;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Session;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.table.Table;

/**
 * A sweep, as a script holds it: a table with one row for each run or, with no measure, the bands of its trajectories.
 */
public final class SweepResult extends TableResult {
    /** Up to this many runs of a grid are drawn one by one, for their median would be no epidemic. */
    private static final int FEW_RUNS = 8;

    private final Sweep sweep;
    private final Span at;
    private Table table;
    private final Map<List<String>, Bands> bands = new HashMap<>();

    public SweepResult(Session session, Sweep sweep, Span at) {
        super(session);
        this.sweep = sweep;
        this.at = at;
    }

    /** A quantile of the runs at the time of one of the scenario's rows. */
    public double quantile(String name, Object time, Number share) {
        return spread(name, time).quantile(share.doubleValue());
    }

    public double mean(String name, Object time) {
        return spread(name, time).mean();
    }

    public double sd(String name, Object time) {
        return spread(name, time).sd();
    }

    @Override
    @Internal
    public Table rows() {
        if (table == null) {
            table = sweep.measures().isEmpty()
                    ? bands(List.of()).table()
                    : session.answer(sweep::table, sweep::warnings, at);
        }
        return table;
    }

    @Override
    @Internal
    public List<Sheet> sheets() {
        if (sweep.measures().isEmpty()) {
            return super.sheets();
        } else if (sweep.listsRuns()
                && sweep.runsPerPoint() > 1
                && !sweep.design().levels().isEmpty()) {
            rows();
            return List.of(SweepSummary.byPoint(title(), sweep));
        }
        return rows().size() <= ROWS_SHOWN ? super.sheets() : List.of(SweepSummary.pooled(title(), sweep, rows()));
    }

    @Override
    @Internal
    public String title() {
        return variableName().orElse("Sweep");
    }

    @Override
    @Internal
    public List<String> plotOptions() {
        return List.of("show", "points");
    }

    @Override
    @Internal
    public List<Picture> pictures(Args args, Style style) {
        List<String> chosen = args.names("show");
        if (sweep.measures().isEmpty()
                && !sweep.design().levels().isEmpty()
                && sweep.design().size() <= FEW_RUNS) {
            List<NamedRun> runs = sweep.each().entrySet().stream()
                    .map(run -> new NamedRun(
                            run.getKey(),
                            run.getValue(),
                            sweep.base()
                                    .scenario()
                                    .chance()
                                    .map(chance ->
                                            new Ensemble(run.getValue().inputs(), chance, session.workers("Runs")))))
                    .toList();
            chosen.forEach(name -> RtSeries.requireKnown(sweep.base().flat(), name));
            Labels labels = Labels.of(sweep.base().scenario());
            String legend = sweep.design().names().stream()
                    .filter(name -> labels.find(name).isPresent())
                    .map(labels::named)
                    .collect(Collectors.joining(", "));
            Style labelled = new Style(
                    style.title(),
                    style.xLabel(),
                    style.yLabel(),
                    style.legendTitle().or(() -> Optional.of(legend)),
                    style.logX(),
                    style.logY());
            return List.of(session.answer(
                    () -> TimePlot.of(runs, new TimeView(chosen, List.of(), List.of(), Optional.empty(), labelled)),
                    () -> runs.stream()
                            .flatMap(run ->
                                    run.ensemble().map(Ensemble::warnings).orElseGet(run.run()::warnings).stream())
                            .toList(),
                    at));
        } else if (sweep.measures().isEmpty()) {
            List<String> names =
                    chosen.isEmpty() ? sweep.base().scenario().model().compartments() : chosen;
            return List.of(BandPlots.of(
                            Rounding.number((double) sweep.design().size() * sweep.runsPerPoint()) + " runs",
                            sweep.base(),
                            bands(names),
                            names)
                    .styled(style));
        }
        List<String> measures =
                chosen.isEmpty() ? sweep.measures().stream().map(Outcome::name).toList() : chosen;
        if (args.flag("points")) {
            return List.of(SweepPlots.points(
                            rows(),
                            sweep.design().names().get(0),
                            Labels.of(sweep.base().scenario()),
                            measures)
                    .styled(style));
        }
        return measures.stream()
                .map(measure -> sweep.base().scenario().chance().isPresent()
                        ? SpreadPlots.of(sweep, rows(), measure, style)
                        : SweepPlots.of(sweep, rows(), measure, style))
                .toList();
    }

    private RunningSummary spread(String name, Object time) {
        Bands known = bands(List.of(name));
        int row = Arrays.binarySearch(
                known.times(), Times.of(time, sweep.base().scenario().calendar()));
        if (row < 0) {
            throw new SirException(
                    Code.NO_SUCH_RESULT,
                    "the bands of a sweep are kept at the scenario's rows, and " + time + " is not one",
                    "ask for the time of a row, or add: measure x: value('" + name + "', " + time + ")");
        }
        return known.at(name, row);
    }

    private Bands bands(List<String> names) {
        List<String> usual = Bands.usualNames(sweep.base().scenario());
        if (names.stream().anyMatch(name -> RtSeries.isMeant(sweep.base().flat(), name))) {
            throw new SirException(
                    Code.NO_SUCH_RESULT,
                    "a sweep keeps no bands of Rt, which is worked out run by run",
                    "vary over at most " + FEW_RUNS + " runs; or define it in the model, as in: Rt = R0*S/N");
        }
        names.forEach(sweep.base().flat()::column);
        return bands.computeIfAbsent(
                usual.containsAll(names) ? usual : names,
                key -> session.answer(() -> sweep.bands(key), sweep::warnings, at));
    }
}
