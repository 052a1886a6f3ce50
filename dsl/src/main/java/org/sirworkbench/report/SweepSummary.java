package org.sirworkbench.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.batch.Design;
import org.sirworkbench.batch.Outcome;
import org.sirworkbench.batch.RunSpread;
import org.sirworkbench.batch.Sweep;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** How the measures of a sweep are spread. */
public final class SweepSummary {
    private static final int ROWS_SHOWN = 40;

    private SweepSummary() {}

    /** Each column over all the rows. */
    public static Sheet pooled(String title, Sweep sweep, Table rows) {
        List<String> varied = sweep.design().names();
        List<String> names = Stream.concat(
                        varied.stream(), sweep.measures().stream().map(Outcome::name))
                .toList();
        List<RunSpread> spreads = IntStream.range(0, names.size())
                .mapToObj(i -> i < varied.size()
                        ? RunSpread.of(rows.numbers(names.get(i)))
                        : sweep.spread(i - varied.size(), 0, rows.size()))
                .toList();
        boolean points = sweep.measures().stream().anyMatch(Outcome::isAggregate);
        return sheet(
                title + ", " + Rounding.number(rows.size()) + (points ? " points" : " runs"),
                List.of(Column.ofText("Name", names)),
                spreads,
                false,
                names.size());
    }

    /** Each measure over the stochastic runs at each point. */
    public static Sheet byPoint(String title, Sweep sweep) {
        Design points = sweep.design();
        int runs = sweep.runsPerPoint();
        int[] rows = IntStream.range(0, points.size() * sweep.measures().size()).toArray();
        List<Column<?>> keys = new ArrayList<>(List.of(Column.ofText(
                "Measure",
                Arrays.stream(rows)
                        .mapToObj(
                                row -> sweep.measures().get(row / points.size()).name())
                        .toList())));
        IntStream.range(0, points.names().size())
                .forEach(i -> keys.add(Column.of(
                        points.names().get(i),
                        Arrays.stream(rows)
                                .mapToDouble(row -> points.values()[i][row % points.size()])
                                .toArray())));
        List<RunSpread> spreads = Arrays.stream(rows)
                .mapToObj(row ->
                        sweep.spread(row / points.size(), row % points.size() * runs, (row % points.size() + 1) * runs))
                .toList();
        return sheet(title + ", " + Rounding.number(runs) + " runs at each point", keys, spreads, true, ROWS_SHOWN);
    }

    private static Sheet sheet(String title, List<Column<?>> keys, List<RunSpread> spreads, boolean errors, int most) {
        List<Column<?>> columns = new ArrayList<>(keys);
        BiConsumer<String, ToDoubleFunction<RunSpread>> add = (name, figure) ->
                columns.add(Column.of(name, spreads.stream().mapToDouble(figure).toArray()));
        add.accept("Mean", RunSpread::mean);
        if (errors) {
            add.accept("SE of mean", RunSpread::error);
        }
        add.accept("SD", RunSpread::sd);
        add.accept("2.5%", spread -> spread.quantile(0.025));
        add.accept("Median", spread -> spread.quantile(0.5));
        add.accept("97.5%", spread -> spread.quantile(0.975));
        boolean censored = spreads.stream().anyMatch(spread -> spread.unknown > 0);
        if (censored) {
            add.accept("Not died out", spread -> spread.unknown);
        }
        return Sheet.of(title, new Table(columns), most)
                .noting(
                        censored
                                ? List.of("A figure is blank if it depends on runs that have not died out by the end.")
                                : List.of());
    }
}
