package org.sirworkbench.stochastic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.compile.EventLoop;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.expr.Randomness;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flow.FlowGraph;
import org.sirworkbench.incremental.DependencyGraph;
import org.sirworkbench.run.RunFaults;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.event.EventPlan;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.time.TimeSpan;
import org.sirworkbench.work.Lazy;

/** The flows of a scenario as random events, with all else that its stochastic runs share. */
public final class Reactions {
    /** With fewer events or terms than these, working out all the rates is as quick as finding which have changed. */
    private static final int MANY_EVENTS = 64;

    private static final int MANY_TERMS = 1500;

    /** Measured on one core, as are the costs of each term of the rates, and those of a dependency graph. */
    private static final double SECONDS_PER_EVENT = 1.5e-8;

    private static final double SECONDS_PER_TERM = 4e-10;
    private static final double SECONDS_PER_NODE = 2e-9;
    private static final double SECONDS_PER_GRAPH_EVENT = 3e-7;

    final EventPlan events;
    final FlatModel flat;
    final EventFlows kinds;
    final NoiseTerms noise;
    final StayClocks.Shared stays;

    /** The events, and then the smooth flows. */
    final List<Transition> flows;

    /** The rate of each event, and the code for them. */
    final List<Expr> rates;

    final Routine routine;

    /** For each event, the cells that it changes and by how much. */
    final int[][] cells;

    final double[][] amounts;

    /** For each flow, where a run's state holds its count; -1 if it has no name. */
    final int[] counted;

    /** Whether any rate varies with time between two stops. */
    final boolean timed;

    /** The direct method as generated code, if the model suits it. */
    final Optional<EventLoop> loop;

    /** The cells of the continuous compartments. */
    final int[] amountCells;

    /** Where the state has each of those, and then the count of each smooth flow. */
    final int[] amountPositions;

    final Lazy<Routine> amountRates = new Lazy<>(this::compileAmounts);
    final Lazy<Exits> exits = new Lazy<>(() -> Exits.of(this));
    final Lazy<ThinningMethod.Formulas> formulas = new Lazy<>(() -> ThinningMethod.Formulas.of(this));
    final Lazy<DiscreteMethod.Draws> draws;

    /** The conditions of the triggers, if a dependency graph can follow them. */
    final Lazy<Optional<Routine>> conditions;

    private final Lazy<BitSet> stopsRead;
    private final Lazy<Integer> terms;
    private final boolean drawsCounts;

    public Reactions(EventPlan events, FlowGraph graph) {
        this(events, graph, List.of());
    }

    /** @param counts in discrete time, what to add up in each step, as if it were flows */
    public Reactions(EventPlan events, FlowGraph graph, List<Transition> counts) {
        this.events = events;
        flat = events.compiled().flat();
        kinds = new EventFlows(flat, graph);
        kinds.smooth.addAll(counts);
        flows = Stream.concat(kinds.events.stream(), kinds.smooth.stream()).toList();
        rates = kinds.events.stream().map(Transition::rate).toList();
        noise = new NoiseTerms(
                events.compiled(),
                Stream.<Expr>concat(flat.derivatives().stream(), flows.stream().map(Transition::rate))
                        .toList());
        stays = new StayClocks.Shared(events.compiled(), kinds);
        routine = noise.compiled.regrouped(rates);
        List<List<Transition.Part>> jumps =
                IntStream.range(0, rates.size()).mapToObj(kinds::jumps).toList();
        cells = jumps.stream()
                .map(parts -> parts.stream()
                        .mapToInt(part -> StateLayout.cell(part.compartment()))
                        .toArray())
                .toArray(int[][]::new);
        amounts = jumps.stream()
                .map(parts -> parts.stream().mapToDouble(Transition.Part::count).toArray())
                .toArray(double[][]::new);
        counted = flows.stream()
                .mapToInt(
                        flow -> flow.column().map(flat.layout()::countPosition).orElse(-1))
                .toArray();
        timed = flat.flowsWithTime(rates);
        loop = stays.stays.isEmpty()
                ? events.compiled().backend().eventLoop(routine, cells, amounts)
                : Optional.empty();
        List<Integer> continuous =
                flat.dynamics().isDiscrete() ? List.of() : flat.dynamics().continuous();
        amountCells = continuous.stream().mapToInt(StateLayout::cell).toArray();
        amountPositions = IntStream.concat(
                        continuous.stream().mapToInt(i -> i),
                        Arrays.stream(counted).skip(rates.size()))
                .toArray();
        draws = new Lazy<>(() -> DiscreteMethod.Draws.of(events.compiled(), counts));
        conditions = new Lazy<>(() -> Optional.of(events.conditionsOnState())
                .filter(tests -> !tests.isEmpty())
                .map(events.compiled()::betweenStops)
                .filter(tests -> tests.graph().isPresent()));
        terms = new Lazy<>(() -> flat.needed(rates).stream()
                .mapToInt(line -> line.value().find(Expr.class).size())
                .sum());
        stopsRead = new Lazy<>(events::stopsRead);
        drawsCounts = flat.dynamics().random().stream()
                .anyMatch(term -> term.kind() == Randomness.BINOMIAL || term.kind() == Randomness.POISSON);
    }

    /** What the rates depend on, if the direct method suits the model and it is large. */
    Optional<DependencyGraph> graph() {
        return rates.size() < MANY_EVENTS || terms() < MANY_TERMS || timed || amountCells.length > 0
                ? Optional.empty()
                : routine.graph();
    }

    /** The size of the formulas behind the rates. */
    public int terms() {
        return terms.get();
    }

    /** About how long an event of the exact method takes, in a run from these cells. */
    public double secondsPerEvent(double[] started) {
        return graph().map(graph ->
                        SECONDS_PER_GRAPH_EVENT + SECONDS_PER_NODE * GraphMethod.workPerEvent(this, graph, started))
                .orElseGet(() -> SECONDS_PER_EVENT + SECONDS_PER_TERM * terms());
    }

    /** The flows, in the order in which a run counts them. */
    public List<Transition> flows() {
        return flows;
    }

    /** The rates of the flows that happen one by one. */
    public List<Expr> eventRates() {
        return rates;
    }

    /**
     * What is doubtful about reading the model as random events.
     *
     * @param highest the highest value of each compartment, by the equations
     */
    public List<Diagnostic> warnings(double[] started, StochasticSettings chance, double[] highest) {
        List<Diagnostic> found = new ArrayList<>(kinds.unlikelyPeople(highest));
        kinds.graph.flatMap(graph -> graph.drift(started)).ifPresent(found::add);
        found.addAll(stays.uneven(flat, started, chance));
        found.addAll(noise.coarse(started, chance, kinds));
        return found;
    }

    /** Throws if these settings cannot run the model for this long. */
    void require(TimeSpan time, StochasticSettings chance) {
        boolean discrete = flat.dynamics().isDiscrete();
        if (discrete && !chance.isExact()) {
            throw new SirException(
                    Code.METHOD,
                    chance.at(),
                    "a model in discrete time takes steps of 1 and makes its own draws, so it has no use for a method",
                    "remove method and dt");
        } else if ((time.to() - time.from()) / (discrete ? 1 : chance.dt()) > SolverSettings.MAX_STEPS) {
            throw new SirException(
                    Code.LIMIT,
                    chance.at(),
                    "this " + (discrete ? "run" : "dt") + " would take more than " + SolverSettings.MAX_STEPS
                            + " steps, which is the limit",
                    discrete ? "shorten it" : "use a larger dt");
        }
        noise.require(chance, kinds);
    }

    /** Whether a compartment holds whole numbers under these settings. */
    public boolean isWhole(int compartment, StochasticSettings chance) {
        return countsWhole(chance) && !kinds.isAmount(compartment);
    }

    /** Whether people come in whole numbers. In discrete time they do if the model draws counts. */
    boolean countsWhole(StochasticSettings chance) {
        return flat.dynamics().isDiscrete() ? drawsCounts : chance.method() != StochasticSettings.Method.DIFFUSION;
    }

    /** Whether the time of any stop depends on one of these cells. */
    boolean movesStops(int[] changed) {
        return Arrays.stream(changed).anyMatch(stopsRead.get()::get);
    }

    /** The times, conditions and amounts of the interventions. */
    static List<Expr> readByEvents(FlatModel flat) {
        List<Expr> read = new ArrayList<>();
        for (Event event : flat.events()) {
            read.addAll(event.timing());
            for (Event.Effect line : event.lines()) {
                line.assignments().forEach(change -> read.add(change.value()));
                line.moves().forEach(move -> read.add(move.rate()));
            }
        }
        return read;
    }

    /** The derivatives of the amounts, the rates of the smooth flows, and the total rate of events. */
    private Routine compileAmounts() {
        List<Expr> all = new ArrayList<>();
        Arrays.stream(amountCells).forEach(cell -> all.add(flat.derivatives().get(StateLayout.compartment(cell))));
        kinds.smooth.forEach(flow -> all.add(flow.rate()));
        all.add(Algebra.sum(rates));
        return noise.compiled.betweenStops(all);
    }

    /** The error for a flow whose rate is negative or no number. */
    SirException badRate(int flow, Segment segment, double t, double[] state, double rate) {
        RunFaults faults = new RunFaults(flat, segment, t, state);
        if (!Double.isFinite(rate)) {
            return faults.notANumber(Stream.concat(Stream.of(rates.get(flow)), flat.derivatives().stream())
                    .toList());
        }
        return new SirException(
                Code.NOT_EVENTS,
                flows.get(flow).at(),
                "the rate " + Printer.print(formula(flow)) + " is " + Numbers.brief(rate) + faults.when()
                        + ", but a stochastic flow cannot run backward",
                "write one flow for each direction, each with a rate that is never negative");
    }

    /** The error for a flow that has a rate although its source is empty. */
    SirException drained(int flow, int cell, double t) {
        String name = flat.compartment(StateLayout.compartment(cell)).name();
        return new SirException(
                Code.DRAINED,
                flows.get(flow).at(),
                "the flow with rate " + Printer.print(formula(flow)) + " drains " + name + " below zero at t = "
                        + Numbers.brief(t),
                "its rate must be 0 when " + name + " holds too few: make it proportional to " + name + " (for pairs, "
                        + name + "*(" + name + " - 1))");
    }

    private Expr formula(int flow) {
        return rates.get(flow) instanceof Slot slot ? flat.definition(slot).orElse(slot) : rates.get(flow);
    }
}
