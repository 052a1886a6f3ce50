package org.sirworkbench.flat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Event.Assignment;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.time.TimeSpan;

/** All that a flat model is made of, as plain data. */
public record FlatParts(
        Symbols symbols, Rates rates, Start start, Changes changes, Hints hints, Setup setup, Dynamics dynamics) {
    /**
     * The cells, and their names.
     *
     * @param named the cells of each name without labels, one for each group
     * @param columns the cell of each name that a user can ask for
     */
    public record Symbols(List<Variable> variables, Map<String, List<Slot>> named, Map<String, Slot> columns) {}

    /**
     * What is computed during a run.
     *
     * @param definitions each after those that it reads
     * @param counted the cells of the named flows
     * @param watched what a fit compares with its data
     * @param tallies the cells from which those read counts, one for each that is counted
     */
    public record Rates(
            List<Assignment> definitions,
            List<Slot> derivatives,
            List<Transition> flows,
            List<Slot> counted,
            List<Expr> watched,
            List<Slot> tallies) {
        Rates withDefinitions(List<Assignment> others) {
            return new Rates(others, derivatives, flows, counted, watched, tallies);
        }
    }

    /**
     * What is computed and checked before a run.
     *
     * @param overrides for each compartment, the cell that replaces its starting value unless it holds NaN
     * @param given for each compartment, its starting value before normalising
     * @param normalized where {@code normalize()} was asked for
     * @param implicitTotal the {@code N} that nothing defines or sets
     */
    public record Start(
            List<Assignment> program,
            List<Slot> overrides,
            List<Slot> given,
            Optional<Span> normalized,
            Optional<Slot> implicitTotal,
            List<Requirement> requirements) {}

    /**
     * The interventions.
     *
     * @param times the cells that hold their times
     * @param own for each cell that one changes, the cell of its own value
     * @param acting the cell that is 1 while periods apply
     */
    public record Changes(
            List<Event> events, List<Period> periods, List<Slot> times, Map<Slot, Slot> own, Slot acting) {}

    /** A {@code during} or {@code after}. */
    public record Period(Slot from, Optional<Slot> to, Optional<Slot> every, Span at) {
        /**
         * The two ends of each time that it holds in a run with these starting cells. One with no end ends with the
         * run.
         */
        public Stream<List<Double>> spans(double[] cells, TimeSpan run) {
            double first = cells[from.index()];
            double last = to.map(slot -> cells[slot.index()]).orElse(run.to());
            double gap = every.map(slot -> cells[slot.index()])
                    .filter(Double::isFinite)
                    .orElse(0.0);
            double skipped = gap > 0 ? Math.max(0, Math.ceil((run.from() - last) / gap)) : 0;
            int count = gap > 0 ? (int) Math.max(0, Math.floor((run.to() - first) / gap) - skipped + 1) : 1;
            return IntStream.range(0, count)
                    .mapToObj(i -> List.of(first + (skipped + i) * gap, last + (skipped + i) * gap))
                    .filter(span -> span.get(0) <= run.to() && span.get(1) >= run.from());
        }
    }

    /**
     * What the model says of its own meaning.
     *
     * @param compartments their names without labels
     * @param diseaseFree by compartment
     * @param at the model's place
     */
    public record Hints(
            List<String> compartments,
            List<Name> infected,
            List<Name> hosts,
            Map<Integer, Slot> diseaseFree,
            Map<Slot, Expr> unforced,
            Span at) {}

    /**
     * How it is to be run.
     *
     * @param at the scenario's place
     */
    public record Setup(TimeSpan time, SolverSettings solver, Optional<StochasticSettings> chance, Span at) {}
}
