package org.sirworkbench.generated;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.batch.BatchSolver;
import org.sirworkbench.batch.lanes.Probe;
import org.sirworkbench.compile.Backend;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Sum;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.format.FlatFormat;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Intervention;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.observation.Draw;
import org.sirworkbench.observation.Family;
import org.sirworkbench.observation.Observation;
import org.sirworkbench.observation.ObservationModel;
import org.sirworkbench.observation.Predictive;
import org.sirworkbench.observation.Series;
import org.sirworkbench.ode.OdeRun;
import org.sirworkbench.ode.OdeSystem;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.RunState;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.event.EventPlan;
import org.sirworkbench.run.observe.FlowCounter;
import org.sirworkbench.settings.SolverMethod;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.settings.StochasticSettings;

/** Holds each path through the runtime to the {@link Reference}. A check throws an {@link AssertionError}. */
final class Twins {
    /** Five digits, with room to spare. */
    static final double ACCURATE = 3e-6;

    /** The reference sees a curve only at the ends of its steps. */
    private static final double SAMPLED = 5e-3;

    private final Recipe recipe;
    private final Reference reference;

    Twins(Recipe recipe, Reference reference) {
        this.recipe = recipe;
        this.reference = reference;
    }

    void method(SolverMethod method) {
        rows(Simulation.of(recipe.scenario().solver(SolverSettings.of(method)).build()), "", 1);
    }

    void treeWalker() {
        rows(walked(recipe.scenario().build()), "", 1);
    }

    /** Goes from row to row, each time with a copy, while the one that was copied runs on to the end. */
    void copies() {
        Inputs inputs = Inputs.of(recipe.scenario().build());
        RunState run =
                OdeRun.start(inputs.prepared().equations(), inputs.time(), inputs.started(), SolverSettings.AUTO);
        for (int row = 0; row <= Recipe.ROWS; row++) {
            RunState before = run;
            run = before.copy();
            before.advanceTo(Math.min(recipe.end(), row + 1.5));
            run.advanceTo(row);
            compartments(inputs.flat(), run, row);
        }
    }

    /** Solves what is read back from bytes, with no scenario behind it. */
    void bytes() {
        FlatModel written = recipe.scenario().build().flat();
        if (written.variables().stream()
                        .flatMap(cell -> cell.formula().find(External.class).stream())
                        .anyMatch(call -> Functions.has(call.name()))
                || written.events().stream()
                        .anyMatch(event -> event.timing().get(0).callsScript())) {
            return;
        }
        FlatModel read = FlatFormat.read(FlatFormat.write(written));
        OdeSystem system = new OdeSystem(new EventPlan(new CompiledModel(read, Backend.BYTECODE)));
        RunState run = OdeRun.start(
                system,
                read.setup().time(),
                read.started(read.defaults()),
                read.setup().solver());
        run.advanceTo(recipe.end());
        compartments(read, run, Recipe.ROWS);
    }

    private void compartments(FlatModel flat, RunState run, int row) {
        for (String column : recipe.compartments()) {
            double total = flat.compartmentsOf(column).stream()
                    .mapToDouble(i -> run.state()[i])
                    .sum();
            near(column + " at " + row, total, reference.rows(column)[row], ACCURATE * reference.scale(column));
        }
    }

    void steps() {
        Laws.forSteps(recipe)
                .ifPresent(slow -> new Twins(slow, Reference.inSteps(slow))
                        .rows(Simulation.of(Laws.asEquations(slow).inSteps().build()), "", 1));
    }

    void law(UnaryOperator<Recipe> law, String prefix) {
        rows(Simulation.of(law.apply(recipe).scenario().build()), prefix, 1);
    }

    void largerPopulation() {
        rows(
                Simulation.of(recipe.withParam(Recipe.SIZE, 1e6 * recipe.param(Recipe.SIZE))
                        .scenario()
                        .build()),
                "",
                1e6);
    }

    /** A fixed step agrees with the tree walker whatever else is watched, and with the reference once it is small. */
    void fixedStep(SolverMethod method) {
        SolverSettings coarse = SolverSettings.of(method).withStep(0.03);
        Simulation run = Simulation.of(
                Laws.withUnusedOutput(recipe).scenario().solver(coarse).build());
        Simulation plain = walked(recipe.scenario().solver(coarse).build());
        for (String column : recipe.compartments()) {
            near(column, run.last(column), plain.last(column), 1e-9 * reference.scale(column));
        }
        converges(
                dt -> Simulation.of(recipe.scenario()
                        .solver(SolverSettings.of(method).withStep(dt))
                        .build())::value,
                4e-3,
                4e-4,
                2e-5);
    }

    /** The mean of a few runs is the solution of the equations, once the population is large. */
    void chance(boolean exact) {
        Predicate<Intervention> wavers = each -> each instanceof Intervention.When when
                && !when.condition().find(Name.class).contains(Expr.name(RandomModels.DONE));
        if (recipe.hasDelay()) {
            return;
        } else if (recipe.interventions().stream().anyMatch(wavers)) {
            // A count crosses and recrosses a level at any size, so such a trigger has no deterministic limit.
            Recipe calm = recipe.withInterventions(recipe.interventions().stream()
                            .filter(wavers.negate())
                            .toList())
                    .pruned();
            Reference.of(calm).filter(Reference::isFirm).ifPresent(limit -> new Twins(calm, limit).chance(exact));
            return;
        }
        converges(
                dt -> {
                    double size = exact ? Math.rint(0.02 / dt / dt) * 4 : 1e12;
                    Inputs inputs = Inputs.of(
                            recipe.withParam(Recipe.SIZE, size).scenario().build());
                    StochasticSettings chance = new StochasticSettings(
                            2,
                            1,
                            exact ? StochasticSettings.Method.EXACT : StochasticSettings.Method.BINOMIAL,
                            exact ? Double.NaN : dt,
                            Span.NONE);
                    double[] times = inputs.time().rows();
                    List<double[][]> runs = IntStream.range(0, chance.runs())
                            .mapToObj(run -> Rows.values(
                                    observer -> inputs.simulator(chance).run(run, times, observer),
                                    inputs.compiled(),
                                    recipe.compartments(),
                                    times))
                            .toList();
                    return (column, t) -> runs.stream()
                                    .mapToDouble(
                                            run -> run[recipe.compartments().indexOf(column)][t.intValue()])
                                    .average()
                                    .orElseThrow()
                            * recipe.param(Recipe.SIZE)
                            / size;
                },
                4e-3,
                8e-4,
                1.5e-4,
                4e-5);
    }

    /** Passes at the first of these steps at which each compartment is within 2% of its size, or of a tenth of all. */
    private void converges(DoubleFunction<ToDoubleBiFunction<String, Double>> solver, double... steps) {
        String miss = "";
        for (double dt : steps) {
            ToDoubleBiFunction<String, Double> run = solver.apply(dt);
            miss = recipe.compartments().stream()
                    .flatMap(column -> IntStream.rangeClosed(1, Recipe.ROWS)
                            .filter(row -> !(Math.abs(run.applyAsDouble(column, (double) row)
                                            - reference.rows(column)[row])
                                    < 0.02 * Math.max(reference.scale(column), 0.1 * recipe.param(Recipe.SIZE))))
                            .mapToObj(row -> column + " at " + row + " is " + run.applyAsDouble(column, (double) row)
                                    + ", not " + reference.rows(column)[row]))
                    .findFirst()
                    .orElse("");
            if (miss.isEmpty()) {
                return;
            }
        }
        throw new AssertionError(miss);
    }

    void peaksAndDurations() {
        Simulation run = Simulation.of(recipe.scenario().build());
        for (String column : shown()) {
            peak(column, run.peak(column).value());
            double level = 0.7 * run.peak(column).value();
            double margin = SAMPLED * Math.max(level, reference.scale(column));
            double duration = run.duration(column, level);
            Predicate<Reference> agrees = twin -> duration <= twin.duration(column, level - margin) + 2 * Reference.STEP
                    && duration >= twin.duration(column, level + margin) - 2 * Reference.STEP;
            if (!agrees.test(reference) && !agrees.test(reference.finer())) {
                throw new AssertionError(column + " is above " + level + " for " + duration + ", not "
                        + reference.duration(column, level));
            }
        }
    }

    /** Many lanes use the vectorised loops and few the fused one. The last run has the reference's numbers. */
    void lanes(int count, SolverMethod method) {
        Inputs base = Inputs.of(recipe.withParam(RandomModels.RATE, 0.5)
                .scenario()
                .solver(SolverSettings.of(method))
                .build());
        FlatModel flat = base.flat();
        double[] rates = new double[count];
        Arrays.setAll(rates, run -> recipe.param(RandomModels.RATE) * (1 + 1e-10 * (count - 1 - run)));
        // The peaks of outputs send some batches to the ordinary driver, so half of the checks leave them out.
        List<String> peaks = count == 1 ? shown() : method == SolverMethod.STIFF ? List.of() : recipe.compartments();
        Probe probe = new Probe(
                base.time().rows(), true, peaks.stream().map(flat::column).toList());
        if (base.prepared().lanes().serving(probe).isEmpty() && count > 1) {
            return;
        }
        new BatchSolver(base, List.of(RandomModels.RATE), probe, count)
                .solve(new double[][] {rates}, 0, count, new Probe.Sink() {
                    @Override
                    public void sample(int run, int row, Segment segment, double[] state) {
                        for (String column : run == count - 1 ? recipe.columns() : List.<String>of()) {
                            int[] totals = FlowCounter.positions(flat, flat.column(column));
                            double value = totals.length > 0
                                    ? FlowCounter.total(state, totals)
                                    : new Readout(base.compiled(), List.of(flat.column(column)))
                                            .at(segment, row, state)
                                            .get(0);
                            near(
                                    column + " at " + row,
                                    value,
                                    reference.rows(column)[row],
                                    1e-5 * reference.scale(column));
                        }
                    }

                    @Override
                    public void peak(int run, int which, double value, double time) {
                        Twins.this.peak(peaks.get(which), value);
                    }

                    @Override
                    public void failed(int run, SirException fault) {
                        throw fault;
                    }
                });
    }

    /** What a fit compares with data: a count or compartment, times factors that switch on time. */
    void observe() {
        String column = recipe.counted().isEmpty() ? "A" : recipe.counted().get(0);
        Expr total = recipe.groups().isEmpty() ? Expr.name(column) : new Sum("", "", Expr.name(column), Span.NONE);
        Expr time = Expr.name("t");
        Expr weekend = Op.IF.of(Op.GE.of(Op.MOD.of(time, Expr.number(3)), Expr.number(2)), Expr.number(0.5), Num.ONE);
        Expr mean =
                total.times(weekend).times(Op.FLOOR.of(time.div(Expr.number(4))).plus(Num.ONE));
        Scenario scenario = recipe.scenario().build();
        double[] times = scenario.time().rows();
        Series series = Series.unobserved(
                new Observation("seen", Family.LEAST_SQUARES, List.of(mean), List.of(), Span.NONE),
                Arrays.copyOfRange(times, 1, times.length),
                Arrays.copyOf(times, times.length - 1));
        Equation rate = new Equation(Expr.name(RandomModels.RATE), Num.ONE);
        Predictive predicted = new ObservationModel(scenario, List.of(series), List.of(), List.of(rate))
                .predict(List.of(Draw.of(recipe.param(RandomModels.RATE))));
        double[] rows = reference.rows(column);
        for (int row = 1; row < rows.length; row++) {
            double amount = rows[row] - (recipe.counted().isEmpty() ? 0 : rows[row - 1]);
            double expected = amount * (row % 3 >= 2 ? 0.5 : 1) * (row / 4 + 1);
            near("the mean at " + row, predicted.centre(0, row - 1, 0), expected, 3e-5 * reference.scale(column));
        }
    }

    /** That of a model with a past is held by the stiff method, which needs it. */
    void jacobian() {
        if (!recipe.hasStay() && !recipe.hasDelay()) {
            JacobianTwin.check(recipe);
        }
    }

    private List<String> shown() {
        return Stream.concat(recipe.compartments().stream(), recipe.outputs().stream())
                .toList();
    }

    private void peak(String column, double value) {
        double seen = reference.path(column).max().orElseThrow();
        double top = value > seen * (1 + SAMPLED)
                ? reference.finer().path(column).max().orElseThrow()
                : seen;
        double scale = Math.max(top, reference.scale(column));
        near("the peak of " + column, value, top + SAMPLED * scale, (SAMPLED + 1e-5) * scale);
    }

    private static Simulation walked(Scenario scenario) {
        return Simulation.of(Inputs.of(scenario, Backend.TREE_WALKER));
    }

    private void rows(Simulation run, String prefix, double size) {
        for (String column : recipe.columns()) {
            double[] values = run.table().numbers(prefix + column).clone();
            FlatModel flat = run.scenario().flat();
            if (Rows.isFlow(flat, flat.column(prefix + column))) {
                Arrays.parallelPrefix(values, Double::sum);
            }
            for (int row = 0; row < values.length; row++) {
                near(
                        column + " in row " + row,
                        values[row] / size,
                        reference.rows(column)[row],
                        ACCURATE * reference.scale(column));
            }
        }
    }

    static void near(String what, double actual, double expected, double room) {
        if (!(Math.abs(actual - expected) <= room)) {
            throw new AssertionError(what + " is " + actual + ", not " + expected + " ± " + room);
        }
    }
}
