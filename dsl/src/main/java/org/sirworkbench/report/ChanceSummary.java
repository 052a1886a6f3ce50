package org.sirworkbench.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Outbreak;
import org.sirworkbench.batch.Ensemble;
import org.sirworkbench.model.Labels;
import org.sirworkbench.ode.Peak;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.report.Statistic.Quantity;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** What the runs of a stochastic scenario come to. */
public final class ChanceSummary {

    /** A peak needs every event of a run, so only this many runs are followed that closely. */
    private static final int RUNS_FOR_PEAKS = 200;

    /** The normal quantile of a 95% interval. */
    private static final double TWO_SIDED = 1.96;

    private static final String SLOW =
            "Left out: the chance of dying out early, which is slow in so large a model. Ask for chanceOfDyingOut.";

    private ChanceSummary() {}

    /** Each outcome's mean, sd and quantiles. */
    public static Sheet of(NamedRun shown) {
        Ensemble ensemble = shown.ensemble().orElseThrow();
        // Asked for first, these never need a second pass over the runs.
        List<Statistic> chances = chances(shown);
        Map<String, RunningSummary> outcomes = outcomes(shown);
        List<Column<?>> columns = new ArrayList<>(List.of(Column.ofText("Outcome", List.copyOf(outcomes.keySet()))));
        columns.addAll(spreadColumns(List.copyOf(outcomes.values())));
        StochasticSettings chance = ensemble.chance();
        String title = shown.name() + ", " + Rounding.number(chance.runs()) + " " + chance.method() + " runs, seed "
                + chance.seed();
        return Sheet.of(title, new Table(columns), Integer.MAX_VALUE)
                .noting(Stream.concat(
                                chances.stream().map(line -> line.label() + ": " + line.text()),
                                Stream.concat(
                                        Stream.of(SLOW).filter(note -> ensemble.isDyingOutSlow()),
                                        Stream.of(Summary.reading(Outbreak.of(shown.run()), ""))))
                        .toList());
    }

    /** The mean, sd, median and 95% range of each of several spreads. */
    public static List<Column<?>> spreadColumns(List<RunningSummary> spreads) {
        BiFunction<String, ToDoubleFunction<RunningSummary>, Column<?>> column = (name, statistic) ->
                Column.of(name, spreads.stream().mapToDouble(statistic).toArray());
        return List.of(
                column.apply("Mean", RunningSummary::mean),
                column.apply("SD", RunningSummary::sd),
                column.apply("2.5%", spread -> spread.quantile(0.025)),
                column.apply("Median", spread -> spread.quantile(0.5)),
                column.apply("97.5%", spread -> spread.quantile(0.975)));
    }

    /** Means side by side. Scenarios with the same seed are compared run by run, which narrows the interval. */
    static Sheet compare(List<NamedRun> runs) {
        List<List<Statistic>> columns = new ArrayList<>();
        NamedRun first = runs.get(0);
        boolean paired = runs.stream()
                        .map(shown -> shown.ensemble().orElseThrow().chance())
                        .map(chance -> List.of(chance.seed(), chance.runs()))
                        .distinct()
                        .count()
                == 1;
        for (NamedRun shown : runs) {
            List<Statistic> lines = new ArrayList<>();
            if (!columns.isEmpty()
                    && Outbreak.of(shown.run()).isPresent()
                    && Outbreak.of(first.run()).isPresent()) {
                lines.addAll(averted(
                        first.ensemble().orElseThrow().infections(),
                        shown.ensemble().orElseThrow().infections(),
                        paired));
            }
            outcomes(shown)
                    .forEach((label, spread) ->
                            lines.add(Statistic.number(Quantity.MEAN.of(label), label + ", mean", spread.mean())));
            lines.addAll(chances(shown));
            columns.add(lines);
        }
        return Comparison.sideBySide(
                runs.stream().map(NamedRun::name).toList(),
                columns,
                List.of(
                        paired
                                ? "The scenarios have the same seed, so their runs are paired."
                                : "The scenarios differ in seed or number of runs, so their runs are not paired."));
    }

    private static List<Statistic> averted(double[] before, double[] after, boolean paired) {
        RunningSummary gaps = RunningSummary.of(IntStream.range(0, paired ? before.length : 0)
                .mapToDouble(run -> before[run] - after[run])
                .toArray());
        RunningSummary a = RunningSummary.of(before);
        RunningSummary b = RunningSummary.of(after);
        double error = paired
                ? gaps.sd() / Math.sqrt(before.length)
                : Math.hypot(a.sd() / Math.sqrt(before.length), b.sd() / Math.sqrt(after.length));
        return List.of(
                Statistic.number(Quantity.AVERTED.of(), "Infections averted, mean", a.mean() - b.mean()),
                Statistic.number(Quantity.MARGIN_OF_AVERTED.of(), "Its 95% margin of error", TWO_SIDED * error));
    }

    private static Map<String, RunningSummary> outcomes(NamedRun shown) {
        Ensemble ensemble = shown.ensemble().orElseThrow();
        Labels labels = Labels.of(shown.scenario());
        Map<String, RunningSummary> outcomes = new LinkedHashMap<>();
        Outbreak.of(shown.run()).ifPresent(outbreak -> {
            outcomes.put(Summary.INFECTIONS, RunningSummary.of(ensemble.infections()));
            List<Peak> peaks = ensemble.peaks(outbreak.headline(), RUNS_FOR_PEAKS);
            String among = peaks.size() < ensemble.chance().runs() ? " (first " + peaks.size() + " runs)" : "";
            outcomes.put(
                    "Peak " + labels.named(outbreak.headline()) + among,
                    RunningSummary.of(peaks.stream().mapToDouble(Peak::value).toArray()));
            outcomes.put(
                    "Time of peak" + among,
                    RunningSummary.of(peaks.stream().mapToDouble(Peak::time).toArray()));
        });
        ensemble.bands(List.of());
        shown.scenario()
                .model()
                .compartments()
                .forEach(name -> outcomes.put(
                        "Final " + labels.named(name),
                        RunningSummary.of(ensemble.values(
                                name, shown.run().inputs().time().to()))));
        return outcomes;
    }

    private static List<Statistic> chances(NamedRun shown) {
        Ensemble ensemble = shown.ensemble().orElseThrow();
        List<Statistic> lines = new ArrayList<>();
        if (Outbreak.of(shown.run()).isPresent()) {
            if (!ensemble.isDyingOutSlow()) {
                lines.add(Statistic.share(
                        Quantity.DYING_OUT.of(), "Chance of dying out early", ensemble.chanceOfDyingOut()));
            }
            lines.add(Statistic.share(
                    Quantity.UNDER_WAY.of(), "Runs still under way at the end", 1 - ensemble.extinctAtEnd()));
        }
        return lines;
    }
}
