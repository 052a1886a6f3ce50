package org.sirworkbench.stochastic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.compile.LaneRoutine;
import org.sirworkbench.compile.ParticleRoutine;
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
        check(term, first, last, t);
        if (term.kind() == Randomness.BINOMIAL) {
            return variates.binomial(Math.rint(first), last);
        }
        return term.kind() == Randomness.NORMAL ? first + last * variates.normal() : variates.poisson(first);
    }

    /** Throws unless a term's first and last arguments make a distribution. */
    private static void check(RandomTerm term, double first, double last, double t) {
        if (term.kind() == Randomness.BINOMIAL) {
            require(
                    first >= 0 && Math.abs(first - Math.rint(first)) <= WHOLE,
                    term,
                    t,
                    "n",
                    first,
                    first < 0
                            ? "two draws from one compartment can take more than it has; draw the second from what is left, as in: binomial(I - recovered, p)"
                            : "it must be a whole number of 0 or more: start from whole numbers, and round(…) what is not");
            // With nobody to draw from, the chance is often 0/0.
            require(
                    Math.rint(first) == 0 || (last >= 0 && last <= 1),
                    term,
                    t,
                    "p",
                    last,
                    "it must be from 0 to 1; a rate becomes a chance as 1 - exp(-rate)");
            return;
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

    /** The same steps for particles side by side. */
    static final class DiscreteLanes extends LaneBlock {
        private final Draws draws;
        private final List<ParticleRoutine.LaneFrame> rounds;
        private final List<double[][]> arguments;
        private final ParticleRoutine.LaneFrame next;
        private final double[][] values;
        private final double[] trials = LaneRoutine.array(WIDTH);

        /** Whether the cells hold the draws of the present step. */
        private boolean drawn;

        DiscreteLanes(LaneParticles all) {
            super(all, 1);
            draws = reactions.draws.get();
            rounds = all.plan.inputs.stream()
                    .map(round -> round.lanes(cells, WIDTH))
                    .toList();
            arguments = rounds.stream().map(ParticleRoutine.LaneFrame::outputs).toList();
            next = all.plan.step.lanes(cells, WIDTH);
            values = next.outputs();
        }

        /** Draws that nothing sees wait until after the resampling, so that copies part at once. */
        @Override
        void enter(int leg) {
            double t = segment.from();
            boolean early = all.model.seesDraws || grid.before(t) < t;
            drawn = all.legs.get(leg).due().isEmpty() && (leg == 0 ? all.hasMoved() && early : drawn);
            for (int round = 0; round < rounds.size(); round++) {
                rounds.get(round).enter(segment.cells(), t);
            }
            next.enter(segment.cells(), t);
            if (early) {
                draw(t);
            }
        }

        @Override
        void step(double t, double to) {
            draw(t);
            if (grid.before(to) > grid.before(t)) {
                next.run(grid.before(t), size);
                for (double[] value : values) {
                    requireNumbers(value, t);
                }
                for (int c = 0; c < values.length; c++) {
                    System.arraycopy(values[c], 0, columns[c], 0, size);
                }
                drawn = false;
            }
        }

        private void requireNumbers(double[] value, double t) {
            for (int i = 0; i < size; i++) {
                if (!Double.isFinite(value[i]) && !hasFailed(i)) {
                    double[] own = cellsOf(i);
                    Segment its = new Segment(own, segment.from(), segment.stop());
                    fail(
                            i,
                            new RunFaults(reactions.flat, its, t, layout.compartmentsOf(own))
                                    .notANumber(reactions.flat.dynamics().next()));
                }
            }
        }

        private void draw(double t) {
            if (drawn || rounds.isEmpty()) {
                return;
            }
            drawn = true;
            Arrays.fill(cells[draws.cells()[0]], 1);
            for (int round = 0, made = 1; round < rounds.size(); round++) {
                rounds.get(round).run(grid.before(t), size);
                double[][] given = arguments.get(round);
                List<RandomTerm> terms = draws.rounds().get(round);
                for (int k = 0, first = 0; k < terms.size(); k++) {
                    int after = first + terms.get(k).arguments().size();
                    draw(terms.get(k), given[first], given[after - 1], t, cells[draws.cells()[made++]]);
                    first = after;
                }
            }
        }

        private void draw(RandomTerm term, double[] first, double[] last, double t, double[] into) {
            for (int i = 0; i < size; i++) {
                if (!admits(term, first[i], last[i], t, i)) {
                    first[i] = 0;
                    last[i] = 0;
                }
            }
            if (term.kind() == Randomness.BINOMIAL) {
                for (int i = 0; i < size; i++) {
                    trials[i] = Math.rint(first[i]);
                    last[i] = trials[i] == 0 ? 0 : last[i];
                }
                batch.binomial(sampler, trials, last, into, size);
            } else if (term.kind() == Randomness.NORMAL) {
                for (int i = 0; i < size; i++) {
                    into[i] = first[i] + last[i] * sampler.normal();
                }
            } else {
                batch.poisson(sampler, first, 1, into, size);
            }
        }

        private boolean admits(RandomTerm term, double first, double last, double t, int i) {
            try {
                if (!hasFailed(i)) {
                    check(term, first, last, t);
                }
            } catch (SirException why) {
                fail(i, why);
            }
            return !hasFailed(i);
        }
    }
}
