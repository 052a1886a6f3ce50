package org.sirworkbench.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.observe.DenseSampler;
import org.sirworkbench.run.observe.FlowCounter;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** The rows of a run as columns. */
public final class Rows {
    /** The most numbers that one table of results may hold. */
    public static final long MAX_CELLS = 25_000_000;

    private Rows() {}

    /**
     * The columns after time and date: compartments, named flows and outputs; a stratified one's total, then its
     * groups.
     */
    public static List<String> names(Scenario scenario) {
        FlatModel flat = scenario.flat();
        Model model = scenario.model();
        return Stream.of(
                        model.compartments().stream(),
                        scenario.counted().stream(),
                        model.outputs().stream().map(Name::name))
                .flatMap(Function.identity())
                .flatMap(name -> Stream.concat(
                        Stream.of(name), flat.cellsOf(name).stream().map(Slot::name)))
                .distinct()
                .toList();
    }

    /** The time column and, with a calendar, the dates. */
    public static List<Column<?>> timeColumns(Scenario scenario, double[] times) {
        List<Column<?>> columns = new ArrayList<>(List.of(Column.of("time", times)));
        scenario.calendar()
                .ifPresent(calendar -> columns.add(Column.ofDates(
                        "date", Arrays.stream(times).mapToObj(calendar::date).toList())));
        return columns;
    }

    /** Throws if a table would be too large to hold. */
    public static void requireRoom(long rows, long columns, Span at) {
        if (rows * columns > MAX_CELLS) {
            throw new SirException(
                    Code.LIMIT,
                    at,
                    "this table would hold " + rows * columns + " numbers; the limit is " + MAX_CELLS,
                    "ask for fewer rows, with a larger step, or for single columns");
        }
    }

    /** The values of these names at these times. A named flow's value is what moved since the time before. */
    public static double[][] values(
            Consumer<Consumer<Step>> run, CompiledModel compiled, List<String> names, double[] times) {
        FlatModel flat = compiled.flat();
        List<Slot> slots = names.stream().map(flat::column).toList();
        Map<Boolean, List<Slot>> byKind = slots.stream().collect(Collectors.partitioningBy(slot -> isFlow(flat, slot)));
        DenseSampler samples = new DenseSampler(compiled, byKind.get(false), times);
        FlowCounter counts = new FlowCounter(compiled, byKind.get(true), times);
        run.accept(byKind.get(true).isEmpty() ? samples : samples.andThen(counts));
        Iterator<double[]> sampled = Arrays.asList(samples.values()).iterator();
        Iterator<double[]> counted = Arrays.asList(counts.values()).iterator();
        return slots.stream()
                .map(slot -> isFlow(flat, slot) ? counted.next() : sampled.next())
                .toArray(double[][]::new);
    }

    public static boolean isFlow(FlatModel flat, Slot slot) {
        return FlowCounter.positions(flat, slot).length > 0;
    }

    /** Where a named flow's running totals are in the state; any other name is an error. */
    public static int[] flowPositions(FlatModel flat, String flow) {
        int[] positions = FlowCounter.positions(flat, flat.column(flow));
        if (positions.length == 0) {
            throw new SirException(
                    Code.NO_SUCH_RESULT,
                    "'" + flow + "' is not a named flow, so it has no total",
                    "for its final value use last('" + flow + "'); "
                            + (flat.dynamics().isDiscrete()
                                    ? "to add up its steps, give the model a tally: Total[t + 1] = Total + " + flow
                                    : "to count movements, name the flow: infections = flow(S >> I, …)"));
        }
        return positions;
    }

    static Table table(Trajectory run, List<String> names, Consumer<Diagnostic> warn) {
        double[] times = run.inputs().time().rows();
        requireRoom(times.length, names.size() + 1L, run.inputs().time().at());
        List<Column<?>> columns = timeColumns(run.inputs().scenario(), times);
        double[][] values = values(run::replay, run.compiled(), names, times);
        for (int i = 0; i < values.length; i++) {
            double[] column = values[i];
            Slot slot = run.flat().column(names.get(i));
            IntStream.range(0, times.length)
                    .filter(row -> !Double.isFinite(column[row]))
                    .findFirst()
                    .ifPresent(row -> notANumber(run.flat(), slot, times[row], column[row])
                            .ifPresent(warn));
            columns.add(Column.of(names.get(i), column));
        }
        return new Table(columns);
    }

    static Column<?> column(Trajectory run, String name, Consumer<Diagnostic> warn) {
        if ((name.equals("time") || name.equals("date"))
                && run.flat().find(name).isEmpty()) {
            if (name.equals("date") && run.inputs().scenario().calendar().isEmpty()) {
                throw new SirException(
                        Code.DATE,
                        "this scenario has no dates",
                        "say which date time 0 is: time 0..100, start: '2020-02-24'");
            }
            return new Table(timeColumns(
                            run.inputs().scenario(), run.inputs().time().rows()))
                    .column(name);
        }
        return table(run, List.of(name), warn).column(name);
    }

    static Optional<Diagnostic> notANumber(FlatModel flat, Slot slot, double t, double value) {
        return Double.isFinite(value)
                ? Optional.empty()
                : Optional.of(Diagnostic.warning(
                        Code.UNDEFINED_OUTPUT,
                        flat.variable(slot).at(),
                        slot.name() + " is " + value + " at t = " + Numbers.brief(t),
                        "look for a division by zero; a condition can guard it, as in C > 0 ? D/C : 0"));
    }
}
