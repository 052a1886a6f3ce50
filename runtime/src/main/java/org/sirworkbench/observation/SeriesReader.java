package org.sirworkbench.observation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Index;
import org.sirworkbench.flat.Group;
import org.sirworkbench.model.DataTimes;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.table.read.Data;

/** Ties observations to the columns of tables of data, and checks that their values suit their families. */
public final class SeriesReader {
    /** A count this close to a whole number is one. */
    private static final double ROUNDING = 1e-9;

    private final Scenario scenario;
    private final List<Data> tables;
    private final Set<String> own;
    private final List<Observation> observations;
    private final Set<Diagnostic> warnings = new LinkedHashSet<>();

    /** @param own the names, beyond the scenario's, that have values and so are not columns */
    public SeriesReader(Scenario scenario, List<Data> tables, List<Observation> observations, Set<String> own) {
        this.scenario = scenario;
        this.tables = tables;
        this.own = own;
        this.observations = observations.stream()
                .flatMap(line -> tables.stream().anyMatch(data -> data.values().has(line.column()))
                        ? List.of(line).stream()
                        : line.eachGroup(scenario.model().strata()).stream())
                .toList();
    }

    /** Each series, with every row of its table. */
    public List<Series> read() {
        List<Series> all = new ArrayList<>();
        for (Observation observation : observations) {
            try {
                all.add(series(observation, tableOf(observation)));
            } catch (SirException e) {
                throw new SirException(e.diagnostics().stream()
                        .map(fault -> fault.orAt(observation.at()))
                        .toList());
            }
        }
        tables.forEach(this::review);
        return all;
    }

    public List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    /** The table that has an observation's column. */
    public Data tableOf(Observation observation) {
        String column = observation.column();
        List<Data> having =
                tables.stream().filter(data -> data.find(column).isPresent()).toList();
        if (having.size() > 1) {
            throw new SirException(
                    Code.FIT,
                    "more than one of the tables has a column called '" + column + "'",
                    "keep it in one, by giving the others their columns, as in data(…, columns: ['deaths']); to observe both, rename one");
        } else if (having.isEmpty() && tables.size() > 1) {
            throw new SirException(
                    Code.TABLE,
                    "none of the tables has a column called '" + column + "'",
                    Spelling.suggest(
                            column,
                            tables.stream()
                                    .flatMap(data -> data.values().names().stream())
                                    .toList(),
                            "their columns are"));
        }
        return having.isEmpty() ? tables.get(0) : having.get(0);
    }

    private Series series(Observation observation, Data data) {
        double[] values = data.numbers(observation.column());
        Map<Expr, double[]> columns = new LinkedHashMap<>();
        observation
                .arguments()
                .forEach(argument ->
                        argument.walk(part -> columnOf(part, observation, data).ifPresent(name -> {
                            columns.put(part, data.numbers(name));
                            dropRowsWithout(name, values, observation, data);
                        })));
        double[] trials = observation.family().hasTrials()
                ? columns.get(observation.arguments().get(0))
                : null;
        IntStream.range(0, values.length)
                .filter(row -> !Double.isNaN(values[row]))
                .forEach(row -> check(observation, data, row, values[row], trials));
        return new Series(
                observation,
                DataTimes.of(data, scenario),
                DataTimes.starts(data, observation.column(), scenario),
                values,
                columns);
    }

    /** A name in quotes is a column. A bare one is, only if nothing else has that name. */
    private Optional<String> columnOf(Expr part, Observation observation, Data data) {
        if (part instanceof Expr.Text text) {
            boolean label = scenario.model().strata().values().stream().anyMatch(all -> all.contains(text.text()));
            return label ? Optional.empty() : data.find(text.text());
        }
        if (!(part instanceof Expr.Name name) || scenario.model().strata().containsKey(name.name())) {
            return Optional.empty();
        }
        String column = name.indices().isEmpty()
                ? name.name()
                : name.indices().stream()
                        .map(index -> label(index, observation.groups()))
                        .collect(Collectors.joining(",", name.name() + "[", "]"));
        boolean known = scenario.flat().find(name.name()).isPresent()
                || own.contains(name.name())
                || Set.of("t", "pi", "N").contains(name.name());
        if (!known && name.fallback().isEmpty()) {
            return data.find(column);
        }
        if (data.values().has(column)
                && !column.equals("t")
                && observations.stream()
                        .noneMatch(other -> data.find(other.column()).equals(Optional.of(column)))) {
            warn(
                    name.at(),
                    "'" + name.name() + "' here is the " + (known ? "model's" : "script's variable")
                            + ", not the column of that name",
                    "for the column, write it in quotes: '" + column + "'");
        }
        return Optional.empty();
    }

    private static String label(Index index, List<Group> groups) {
        return index instanceof Index.Label fixed
                ? fixed.label()
                : groups.stream()
                        .filter(group -> index.equals(Index.over(group.dimension())))
                        .map(Group::label)
                        .findFirst()
                        .orElse(index.toString());
    }

    private void dropRowsWithout(String name, double[] values, Observation observation, Data data) {
        double[] column = data.numbers(name);
        int[] rows = IntStream.range(0, values.length)
                .filter(row -> Double.isNaN(column[row]) && !Double.isNaN(values[row]))
                .toArray();
        if (rows.length > 0) {
            warn(
                    observation.at(),
                    "'" + name + "' is missing in " + rows.length + " of the rows that have '" + observation.column()
                            + "', so they are left out; the first is row " + (rows[0] + 1),
                    "fill it in, or leave both blank");
            IntStream.of(rows).forEach(row -> values[row] = Double.NaN);
        }
    }

    private static void check(Observation observation, Data data, int row, double value, double[] trials) {
        Family family = observation.family();
        String needs;
        String remedy;
        if (family.isDiscrete() && (value < 0 || Math.abs(value - Math.rint(value)) > ROUNDING)) {
            needs = "whole counts of 0 or more";
            remedy = "for rates and averages use normal(mean: …, sd: …)";
        } else if (family == Family.LOG_NORMAL && value <= 0) {
            needs = "values above 0";
            remedy = "for counts use negBinomial(mean: …, size: …), and for other values normal(mean: …, sd: …)";
        } else if (trials != null && value > trials[row]) {
            needs = "no more than its size, which is " + Numbers.brief(trials[row]);
            remedy = "the size is the number tested, positive or not";
        } else {
            return;
        }
        throw new SirException(List.of(Diagnostic.error(
                        Code.FIT,
                        data.at(row, observation.column()),
                        "row " + (row + 1) + " of '" + observation.column() + "' is " + Numbers.brief(value) + ", but "
                                + family.word() + " needs " + needs,
                        "correct it or leave it blank; " + remedy)
                .also(observation.at(), "it is observed here")));
    }

    private void review(Data data) {
        DataTimes.disagreement(data, scenario).ifPresent(warnings::add);
        List<Observation> reading =
                observations.stream().filter(line -> tableOf(line).equals(data)).toList();
        if (reading.isEmpty()) {
            warn(
                    Span.NONE,
                    "no column of table " + (tables.indexOf(data) + 1) + " is observed, so it has no effect",
                    "observe one of " + Spelling.list(data.values().names()) + ", or leave the table out");
        }
        Set<String> used =
                reading.stream().map(line -> data.require(line.column())).collect(Collectors.toSet());
        reading.stream().filter(line -> !line.groups().isEmpty()).forEach(line -> {
            String column = data.require(line.column());
            List<String> others = data.values().names().stream()
                    .filter(name -> name.startsWith(column.substring(0, column.indexOf('[') + 1)))
                    .filter(name -> !used.contains(name))
                    .toList();
            if (!others.isEmpty()) {
                warn(
                        line.at(),
                        "the model has no group for " + Spelling.list(others) + ", so those data are left out",
                        "add the group to the model, or choose the rows with where: in data(…)");
            }
        });
    }

    private void warn(Span at, String message, String remedy) {
        warnings.add(Diagnostic.warning(Code.FIT_DOUBT, at, message, remedy));
    }
}
