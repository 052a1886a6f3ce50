package org.sirworkbench.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Outbreak;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.model.Labels;
import org.sirworkbench.ode.Peak;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.report.Statistic.Quantity;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** Chooses the rows of a {@link Comparison}: those that are asked for, or else those that a decision needs. */
public final class ComparedRows {
    /** A peak needs every event of a stochastic run, so only this many are followed. */
    private static final int RUNS_FOR_PEAKS = 200;
    /** A model with more has too many for a glance, and shows only its headline. */
    private static final int MOST_COMPARTMENTS = 20;

    private record ComparedRow(List<String> cells, double[] values) {
        String label() {
            return cells.get(0);
        }

        boolean differs() {
            return cells.stream().skip(1).distinct().count() > 1;
        }
    }

    private final List<NamedRun> runs;
    private final Sheet all;
    private final List<ComparedRow> rows;

    private ComparedRows(List<NamedRun> runs) {
        this.runs = runs;
        all = Comparison.of(runs);
        rows = rows(all);
    }

    /** @param show labels of rows and names of the model; if there are none, the exact table keeps every row */
    public static Sheet of(List<NamedRun> runs, List<String> show) {
        ComparedRows compared = new ComparedRows(runs);
        if (show.isEmpty()) {
            return compared.sheet(compared.forDecision(), compared.all.exact());
        }
        Map<String, ComparedRow> chosen = new LinkedHashMap<>();
        show.forEach(entry -> compared.asked(entry).forEach(row -> chosen.putIfAbsent(row.label(), row)));
        List<ComparedRow> rows = List.copyOf(chosen.values());
        return compared.sheet(rows, () -> compared.exact(rows));
    }

    /**
     * How many are infected, how high and when the burden peaks, what builds up, and whatever else tells the scenarios
     * apart. Left out are the stages before the headline, and what is left in compartments that people pass through.
     */
    private List<ComparedRow> forDecision() {
        Optional<Outbreak> outbreak = Outbreak.of(runs.get(0).run());
        if (outbreak.isEmpty()) {
            return rows;
        }
        String headline = outbreak.get().headline();
        boolean solved = runs.get(0).ensemble().isEmpty();
        List<String> names = runs.stream()
                .flatMap(shown -> shown.scenario().model().compartments().stream())
                .distinct()
                .toList();
        boolean lasts = runs.stream()
                .anyMatch(shown ->
                        Outbreak.of(shown.run()).filter(Outbreak::isUnfinished).isPresent());
        List<String> top = labels(solved ? peaks(headline) : List.of());
        Set<String> dropped = new HashSet<>();
        runs.forEach(shown -> Summary.derived(shown.run().inputs()).forEach(line -> dropped.add(line.label())));
        // A derived R0 has the label of the true one.
        dropped.remove("R0");
        List<ComparedRow> burdens = new ArrayList<>();
        for (String name : names) {
            boolean infected = outbreak.get().infected().contains(name);
            if (infected ? !(lasts && name.equals(headline)) : !anyRun(name, run -> buildsUp(run, name))) {
                dropped.addAll(labels(ends(name)));
            }
            if (solved && infected && names.indexOf(name) < names.indexOf(headline)) {
                dropped.addAll(labels(peaks(name)));
            } else if (solved
                    && !infected
                    && names.size() <= MOST_COMPARTMENTS
                    && anyRun(name, run -> surges(run, name))) {
                burdens.addAll(peaks(name));
            }
        }
        List<ComparedRow> kept = new ArrayList<>(rows);
        kept.removeIf(row -> dropped.contains(row.label())
                || (solved
                        && !row.differs()
                        && !top.contains(row.label())
                        && !row.label().equals(Summary.INFECTIONS)));
        burdens.removeIf(row -> labels(kept).contains(row.label()));
        kept.addAll(top.isEmpty() ? 0 : labels(kept).indexOf(top.get(top.size() - 1)) + 1, burdens);
        return kept;
    }

    /** As the dead do. */
    private static boolean buildsUp(Simulation run, String name) {
        return !Summary.isPeak(run.peak(name), run.last(name), run);
    }

    /** As those in hospital do: it at least doubles, and at least halves again. */
    private static boolean surges(Simulation run, String name) {
        double start = run.value(name, run.inputs().time().from());
        return run.peak(name).value() > 2 * Math.max(start, run.last(name));
    }

    private boolean anyRun(String name, Predicate<Simulation> test) {
        return runs.stream().anyMatch(shown -> shown.flat().find(name).isPresent() && test.test(shown.run()));
    }

    private List<ComparedRow> asked(String entry) {
        if (labels(rows).contains(entry)) {
            return List.of(rows.get(labels(rows).indexOf(entry)));
        } else if (anyRun(entry, run -> true)) {
            List<ComparedRow> about = new ArrayList<>(about(entry));
            // What is left of a surge is a speck.
            if (about.size() > 1 && !anyRun(entry, run -> !surges(run, entry))) {
                about.remove(about.size() - 1);
            }
            return about;
        } else if (entry.equals("all")) {
            return rows;
        }
        List<String> words = words(entry);
        List<ComparedRow> known = new ArrayList<>(rows);
        // As in 'Peak H', for a name that no summary has.
        Arrays.stream(entry.split("[\\s()'\"]+"))
                .filter(name -> anyRun(name, run -> true))
                .forEach(name -> known.addAll(about(name)));
        return Stream.<Predicate<List<String>>>of(
                        label -> label.equals(words),
                        label -> label.size() > words.size()
                                && label.subList(0, words.size()).equals(words),
                        label -> label.containsAll(words))
                .filter(test -> !words.isEmpty())
                .map(test -> known.stream()
                        .filter(row -> test.test(words(row.label())))
                        .toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElseThrow(() -> new SirException(
                        Code.UNKNOWN_NAME,
                        "the comparison has no row '" + entry + "'",
                        Spelling.suggest(entry, labels(rows), "give a name of the model, 'all', or one of")));
    }

    /** The model's names keep their case, for R is not r. Other words lose it, and attackRate is two. */
    private List<String> words(String text) {
        return Arrays.stream(text.split("[^\\p{L}\\d_\\[\\]]+"))
                .filter(word -> !word.isEmpty())
                .flatMap(word -> anyRun(word, run -> true) && !word.equals("R0")
                        ? Stream.of(word)
                        : Arrays.stream(word.split("(?<=\\p{Ll})(?=\\p{Lu})"))
                                .map(part -> part.toLowerCase(Locale.ROOT)))
                .toList();
    }

    /** A flow's total, a parameter's value, or the peak and end of anything else. */
    private List<ComparedRow> about(String name) {
        if (anyRun(name, run -> run.scenario().counted().contains(name.replaceFirst("\\[.*", "")))) {
            return beside(name, shown -> List.of(line(shown, "Total " + name, run -> run.total(name))));
        } else if (anyRun(
                name,
                run -> run.scenario().params().containsKey(name)
                        || run.scenario().model().parameters().containsKey(name))) {
            return beside(
                    name,
                    shown -> List.of(Statistic.number(
                            Quantity.DERIVED.of(name),
                            name + " at the start",
                            shown.run().value(name, shown.run().inputs().time().from()))));
        }
        return Stream.concat(peaks(name).stream(), ends(name).stream()).toList();
    }

    private List<ComparedRow> peaks(String name) {
        return beside(
                name,
                shown -> shown.ensemble()
                        .map(ensemble -> {
                            List<Peak> peaks = ensemble.peaks(name, RUNS_FOR_PEAKS);
                            String among =
                                    peaks.size() < ensemble.chance().runs() ? " (first " + peaks.size() + " runs)" : "";
                            return List.of(mean(
                                    "Peak " + Labels.of(shown.scenario()).named(name) + among,
                                    peaks.stream().mapToDouble(Peak::value).toArray()));
                        })
                        .orElseGet(() -> peak(shown.run(), name)));
    }

    private static List<Statistic> peak(Simulation run, String name) {
        Peak peak = run.peak(name);
        List<Statistic> lines = List.of(
                Statistic.number(Quantity.PEAK.of(name), "Peak " + name, peak.value()),
                Statistic.time(Quantity.PEAK_TIME.of(name), "Time of peak " + name, peak.time(), run.scenario()));
        return buildsUp(run, name)
                ? lines.stream().map(line -> line.saying("none")).toList()
                : lines;
    }

    private List<ComparedRow> ends(String name) {
        return beside(
                name,
                shown -> List.of(shown.ensemble()
                        .map(ensemble -> mean(
                                "Final " + Labels.of(shown.scenario()).named(name),
                                ensemble.values(
                                        name, shown.run().inputs().time().to())))
                        .orElseGet(() -> Statistic.number(
                                Quantity.FINAL.of(name),
                                "Final " + name,
                                shown.run().last(name)))));
    }

    private static Statistic line(NamedRun shown, String label, ToDoubleFunction<Simulation> value) {
        return shown.ensemble()
                .map(ensemble -> mean(
                        label,
                        IntStream.range(0, ensemble.chance().runs())
                                .mapToObj(ensemble::run)
                                .mapToDouble(value)
                                .toArray()))
                .orElseGet(() -> Statistic.number(Quantity.TOTAL.of(label), label, value.applyAsDouble(shown.run())));
    }

    private static Statistic mean(String label, double[] values) {
        return Statistic.number(
                Quantity.MEAN.of(label),
                label + ", mean",
                RunningSummary.of(values).mean());
    }

    /** A scenario that lacks the name has empty cells. */
    private List<ComparedRow> beside(String name, Function<NamedRun, List<Statistic>> lines) {
        return rows(Comparison.sideBySide(
                runs.stream().map(NamedRun::name).toList(),
                runs.stream()
                        .map(shown -> shown.flat().find(name).isPresent() ? lines.apply(shown) : List.<Statistic>of())
                        .toList(),
                List.of()));
    }

    private static List<ComparedRow> rows(Sheet sheet) {
        List<Column<?>> columns = sheet.exact().get().columns();
        return IntStream.range(0, sheet.rows().size())
                .mapToObj(row -> new ComparedRow(
                        sheet.rows().get(row),
                        columns.stream()
                                .skip(1)
                                .mapToDouble(column -> (Double) column.get(row))
                                .toArray()))
                .toList();
    }

    private static List<String> labels(List<ComparedRow> rows) {
        return rows.stream().map(ComparedRow::label).toList();
    }

    private Sheet sheet(List<ComparedRow> chosen, Supplier<Table> exact) {
        return new Sheet(
                all.title(),
                all.header(),
                chosen.stream().map(ComparedRow::cells).toList(),
                all.notes(),
                exact);
    }

    private Table exact(List<ComparedRow> chosen) {
        List<Column<?>> columns = new ArrayList<>(List.of(Column.ofText("statistic", labels(chosen))));
        IntStream.range(0, runs.size())
                .forEach(i -> columns.add(Column.of(
                        runs.get(i).name(),
                        chosen.stream().mapToDouble(row -> row.values()[i]).toArray())));
        return new Table(columns);
    }
}
