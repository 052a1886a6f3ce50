package org.sirworkbench.stochastic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Randomness;
import org.sirworkbench.flat.Dynamics.RandomTerm;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.run.RunFaults;
import org.sirworkbench.run.Segment;
import org.sirworkbench.stats.Variates;
import org.sirworkbench.work.Cancellation;

/**
 * Discrete time. A step's draws are made as it begins and kept in the cells of its segment, so that rows and
 * observations show what was drawn.
 */
final class DiscreteMethod implements JumpMethod {
    /** A number of trials this close to a whole number is one. */
    private static final double WHOLE = 1e-6;

    private final JumpProcess process;
    private final Variates variates;
    private final StepGrid grid;
    private final Draws draws;
    private final Frame next;
    private final List<Frame> arguments;

    /**
     * The random terms in rounds, each reading only those of earlier rounds.
     *
     * @param arguments for each round, the code for its terms' arguments
     * @param cells the register that says that draws are in force, and then that of each term
     * @param next the code for the next values, and then for what is counted
     */
    record Draws(List<List<RandomTerm>> rounds, List<Routine> arguments, int[] cells, Routine next) {
        static Draws of(CompiledModel compiled, List<Transition> counts) {
            FlatModel flat = compiled.flat();
            Map<Slot, RandomTerm> terms = new HashMap<>();
            flat.dynamics().random().forEach(term -> terms.put(term.cell(), term));
            int[] depth = new int[flat.size()];
            List<List<RandomTerm>> rounds = new ArrayList<>();
            Consumer<Slot> visit = new Consumer<>() {
                @Override
                public void accept(Slot cell) {
                    if (depth[cell.index()] > 0) {
                        return;
                    }
                    RandomTerm term = terms.get(cell);
                    int round = 1;
                    for (Expr formula : term != null
                            ? term.arguments()
                            : flat.definition(cell).stream().toList()) {
                        for (Slot read : formula.find(Slot.class)) {
                            accept(read);
                            round = Math.max(round, depth[read.index()]);
                        }
                    }
                    depth[cell.index()] = term == null ? round : round + 1;
                    if (term != null) {
                        if (rounds.size() < round) {
                            rounds.add(new ArrayList<>());
                        }
                        rounds.get(round - 1).add(term);
                    }
                }
            };
            flat.dynamics().random().forEach(term -> visit.accept(term.cell()));
            return new Draws(
                    rounds,
                    rounds.stream()
                            .map(round -> compiled.routine(round.stream()
                                    .flatMap(term -> term.arguments().stream())
                                    .toList()))
                            .toList(),
                    Stream.concat(
                                    flat.dynamics().drawing().stream(),
                                    rounds.stream().flatMap(List::stream).flatMap(term -> term.drawn().stream()))
                            .mapToInt(Slot::index)
                            .toArray(),
                    compiled.routine(Stream.<Expr>concat(
                                    flat.dynamics().next().stream(),
                                    counts.stream().map(Transition::rate))
                            .toList()));
        }
    }

    DiscreteMethod(JumpProcess process, Variates variates, StepGrid grid) {
        this.process = process;
        this.variates = variates;
        this.grid = grid;
        draws = process.reactions.draws.get();
        next = draws.next().frame();
        arguments = draws.arguments().stream().map(Routine::frame).toList();
    }

    /** Fresh values for {@link Draws#cells}, in the step that covers a time. */
    double[] draw(Segment segment, double t, double[] state) {
        double[] cells = segment.cells().clone();
        cells[draws.cells()[0]] = 1;
        double[] values = new double[draws.cells().length];
        values[0] = 1;
        int made = 1;
        for (int round = 0; round < arguments.size(); round++) {
            Frame frame = arguments.get(round);
            frame.enter(cells, t);
            frame.run(grid.before(t), state);
            int first = 0;
            for (RandomTerm term : draws.rounds().get(round)) {
                int count = term.arguments().size();
                values[made] = draw(term, frame.output(first), frame.output(first + count - 1), t);
                cells[draws.cells()[made]] = values[made];
                made++;
                first += count;
            }
        }
        return values;
    }

    private double draw(RandomTerm term, double first, double last, double t) {
        if (term.kind() == Randomness.BINOMIAL) {
            require(
                    first >= 0 && Math.abs(first - Math.rint(first)) <= WHOLE,
                    term,
                    t,
                    "n",
                    first,
                    "it must be a whole number of 0 or more: start from whole numbers, and round(…) what is not");
            // With nobody to draw from, the chance is often 0/0.
            require(
                    Math.rint(first) == 0 || (last >= 0 && last <= 1),
                    term,
                    t,
                    "p",
                    last,
                    "it must be from 0 to 1; a rate becomes a chance as 1 - exp(-rate)");
            return variates.binomial(Math.rint(first), last);
        }
        boolean normal = term.kind() == Randomness.NORMAL;
        require(
                Double.isFinite(first),
                term,
                t,
                "mean",
                first,
                "look for a division by zero, or growth with nothing to limit it");
        require(last >= 0 && Double.isFinite(last), term, t, normal ? "sd" : "mean", last, "it must be 0 or more");
        return normal ? first + last * variates.normal() : variates.poisson(first);
    }

    private static void require(boolean holds, RandomTerm term, double t, String what, double value, String remedy) {
        if (!holds) {
            throw new SirException(
                    Code.BAD_VALUE,
                    term.at(),
                    "at t = " + Numbers.brief(t) + " the " + what + " of this "
                            + term.kind().word() + " is " + Numbers.rounded(value, 10),
                    remedy);
        }
    }

    @Override
    public double advance(double from) {
        Cancellation.check();
        double end = grid.after(from, Double.POSITIVE_INFINITY);
        double to = process.hold(from, Math.min(end, process.segment.stop()));
        if (grid.before(to) > grid.before(from)) {
            double[] state = process.state();
            process.segment.enter(next);
            next.run(grid.before(from), state);
            for (int i = 0; i < process.reactions.flat.compartments().size(); i++) {
                if (!Double.isFinite(next.output(i))) {
                    throw new RunFaults(process.reactions.flat, process.segment, from, state)
                            .notANumber(process.reactions.flat.dynamics().next());
                }
                process.cells[StateLayout.cell(i)] = next.output(i);
            }
            for (int flow = 0; flow < process.firings.length; flow++) {
                process.firings[flow] +=
                        next.output(process.reactions.flat.compartments().size() + flow);
            }
        }
        return to;
    }
}
