package org.sirworkbench.generated;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.DoubleSupplier;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.model.Action;
import org.sirworkbench.model.Intervention;

/**
 * The twin of the whole runtime: classical Runge–Kutta in small steps, each halved until no condition changes inside
 * it. It uses none of the runtime's flattening, compiling or search for switches.
 */
public final class Reference {
    static final double STEP = 1.0 / 256;

    private static final double TINY = 1e-12;
    /** A trigger that fires again within this time fires infinitely often, and rounding decides when it stops. */
    private static final double ZENO = 1e-8;

    /** After this many delays a switch is smooth enough to step over. */
    private static final int ECHOES = 3;

    private static final int MOST_SWITCHES = 1500;

    /** Rounding can hold a sliding state on one side of its switch, where it crawls without ever switching. */
    private static final int MOST_POINTS = 100_000;

    /** For each column, its value in each row; for a named flow, its running total. */
    final Map<String, double[]> rows = new LinkedHashMap<>();

    /** The time and then each column, after every step and event. */
    final List<double[]> path = new ArrayList<>();

    private final Recipe recipe;
    private final PlainEquations model;
    private final PlainCohorts cohorts;
    /** The times just before and after a delay brings back a switch. */
    private final TreeSet<Double> echoes = new TreeSet<>();

    private final List<DoubleSupplier> columns;
    private final List<Map.Entry<Double, Intervention>> agenda = new ArrayList<>();
    private final List<Runnable> triggers = new ArrayList<>();
    private final List<DoubleSupplier> conditions = new ArrayList<>();
    private final double[] lastFired;
    private final BitSet held = new BitSet();
    private double t;
    private double[] state;
    private int switches;
    private long signature;
    private boolean switched;
    private Reference finer;

    /** A model with no one answer: it slides along a switch, or two triggers fire at the same moment. */
    private static final class IllPosed extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private Reference(Recipe recipe, double step, double nudge) {
        this.recipe = recipe;
        Recipe plain = WrittenOut.of(recipe);
        model = new PlainEquations(plain);
        state = Arrays.stream(model.start()).map(value -> value * (1 + nudge)).toArray();
        for (PlainDelay delay : model.delays) {
            model.moveTo(0, state);
            delay.start();
        }
        cohorts = new PlainCohorts(recipe, model);
        cohorts.changed(0, new double[state.length], state);
        echo(0, ECHOES);
        columns = recipe.columns().stream().map(model::total).toList();
        recipe.columns().forEach(name -> rows.put(name, new double[Recipe.ROWS + 1]));
        plain.interventions().forEach(this::plan);
        lastFired = new double[triggers.size()];
        agenda.sort(Map.Entry.comparingByKey());
        arrive();
        for (int row = 0; row <= Recipe.ROWS; row++) {
            if (step < 1) {
                advance(row * recipe.end() / Recipe.ROWS, step);
            } else if (row > 0) {
                tick(row);
            }
            for (int i = 0; i < columns.size(); i++) {
                rows.get(recipe.columns().get(i))[row] = path.get(path.size() - 1)[i + 1];
            }
        }
    }

    /** Empty for a model that has no one answer. */
    public static Optional<Reference> of(Recipe recipe) {
        return of(recipe, STEP, 0);
    }

    /** In discrete time, in which each rate is the change in one step. */
    static Reference inSteps(Recipe recipe) {
        return new Reference(recipe, 1, 0);
    }

    private static Optional<Reference> of(Recipe recipe, double step, double nudge) {
        try {
            return Optional.of(new Reference(recipe, step, nudge));
        } catch (IllPosed | IndexOutOfBoundsException e) {
            // The second is a model that shrinking has left without the guard on a function.
            return Optional.empty();
        }
    }

    /** Whether other steps, and starts moved a little each way, give the same rows. If not, it proves no fault. */
    public boolean isFirm() {
        return DoubleStream.of(-1e-9, 1e-9)
                .allMatch(nudge -> of(recipe, nudge < 0 ? 2 * STEP : STEP / 5, nudge)
                        .filter(other ->
                                recipe.columns().stream().allMatch(name -> gap(name, other.rows.get(name)) < 2e-7))
                        .isPresent());
    }

    /** The same in steps so short that the top of the narrowest pulse shows. */
    Reference finer() {
        if (finer == null) {
            finer = new Reference(recipe, STEP / 16, 0);
        }
        return finer;
    }

    public double[] rows(String column) {
        return rows.get(column);
    }

    /** The largest difference from a column, as a share of that column's largest value. */
    public double gap(String column, double[] values) {
        double[] ours = rows.get(column);
        double largest = 0;
        for (int row = 0; row < ours.length; row++) {
            largest = Math.max(largest, Math.abs(ours[row] - values[row]));
        }
        return largest / scale(column);
    }

    /** A column that is all but zero is judged against a thousandth of the population. */
    double scale(String column) {
        return Math.max(Arrays.stream(rows.get(column)).max().orElseThrow(), 1e-3 * recipe.param(Recipe.SIZE));
    }

    DoubleStream path(String column) {
        int position = recipe.columns().indexOf(column) + 1;
        return path.stream().mapToDouble(point -> point[position]);
    }

    /** From the first point at or above a level to the last. */
    double duration(String column, double level) {
        int position = recipe.columns().indexOf(column) + 1;
        var times = path.stream()
                .filter(point -> point[position] >= level)
                .mapToDouble(point -> point[0])
                .summaryStatistics();
        return times.getCount() == 0 ? 0 : times.getMax() - times.getMin();
    }

    private void plan(Intervention each) {
        if (each instanceof Intervention.When when) {
            for (Map<String, Integer> scope : model.scopes(RandomFormulas.isGrouped(when.condition()))) {
                triggers.add(() -> fire(when, scope));
                conditions.add(model.compile(when.condition(), scope));
            }
            return;
        }
        double[] timing = each.timing().stream()
                .mapToDouble(time -> model.compile(time, Map.of()).getAsDouble())
                .toArray();
        if (each instanceof Intervention.At) {
            agenda.add(Map.entry(timing[0], each));
        } else if (each instanceof Intervention.Every) {
            DoubleStream.iterate(
                            timing[timing.length - 1],
                            time -> time <= recipe.end(),
                            time -> Math.rint((time + timing[0]) * 1e9) / 1e9)
                    .forEach(time -> agenda.add(Map.entry(time, each)));
        } else {
            Action.Change change = (Action.Change) each.actions().get(0);
            DoubleSupplier operand = model.compile(change.value(), Map.of());

            scopes(change)
                    .forEach(scope -> model.cell(change.target(), scope)
                            .periods
                            .add(value -> model.branch(edgesPassed(timing)) % 2 == 1
                                    ? apply(change.operator(), value, operand.getAsDouble())
                                    : value));
        }
    }

    /** How many starts and ends of a period have come, given its start, any end, and any spacing of repeats. */
    private int edgesPassed(double[] timing) {
        int passed = 0;
        int repeats = timing.length > 2 ? (int) ((recipe.end() - timing[0]) / timing[2]) + 1 : 1;
        for (int k = 0; k < repeats; k++) {
            for (int edge = 0; edge < Math.min(2, timing.length); edge++) {
                passed += timing[edge] + k * timing[timing.length - 1] <= model.t ? 1 : 0;
            }
        }
        return passed;
    }

    private void advance(double until, double longest) {
        double step = longest;
        while (t < until) {
            double to = Math.min(
                    Math.min(until, t + step),
                    agenda.isEmpty() ? until : agenda.get(0).getKey());

            to = Math.min(Math.min(to, cohorts.next()), Objects.requireNonNullElse(echoes.higher(t), to));
            double[] next = rungeKutta(to);
            if (switched && to - t > TINY) {
                step = (to - t) / 2;
                continue;
            } else if (!(Arrays.stream(next).sum() < 1e3 * recipe.param(Recipe.SIZE))
                    || (step < 2 * TINY && ++switches > MOST_SWITCHES)
                    || path.size() > MOST_POINTS) {
                throw new IllPosed();
            }
            step = switched ? longest : Math.min(longest, 2 * step);
            if (switched) {
                echo(to, ECHOES);
            }
            remember(to, next);
            t = to;
            state = next;
            arrive();
        }
    }

    private void tick(int to) {
        while (!agenda.isEmpty() && agenda.get(0).getKey() < to) {
            t = agenda.get(0).getKey();
            arrive();
        }
        state = plus(state, 1, model.rates(to - 1, state));
        t = to;
        arrive();
    }

    private void echo(double time, int left) {
        model.delays.stream()
                .map(delay -> time + delay.lag)
                .distinct()
                .filter(later -> later < recipe.end() + 1)
                .forEach(later -> {
                    echoes.addAll(List.of(later - 4 * TINY, later + 4 * TINY));
                    if (left > 1) {
                        echo(later, left - 1);
                    }
                });
    }

    private void remember(double to, double[] next) {
        if (!model.delays.isEmpty()) {
            double[] before = model.rates(t, state);
            double[] after = model.rates(to, next);
            double[] middle = new double[next.length];
            Arrays.setAll(middle, i -> (state[i] + next[i]) / 2 + (to - t) * (before[i] - after[i]) / 8);
            model.delays.forEach(delay -> delay.record(t, to, new double[][] {state, middle, next}));
        }
    }

    private double[] rungeKutta(double to) {
        double h = to - t;
        double[] k1 = rates(t, state);
        switched = false;
        double[] k2 = rates(t + h / 2, plus(state, h / 2, k1));
        double[] k3 = rates(t + h / 2, plus(state, h / 2, k2));
        double[] k4 = rates(to, plus(state, h, k3));
        double[] next = new double[state.length];
        Arrays.setAll(next, i -> state[i] + h / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
        rates(to, next);
        return next;
    }

    private double[] rates(double time, double[] values) {
        double[] rates = model.rates(time, values);
        conditions.forEach(DoubleSupplier::getAsDouble);
        columns.forEach(DoubleSupplier::getAsDouble);
        switched |= model.signature != signature;
        signature = model.signature;
        return rates;
    }

    private static double[] plus(double[] values, double step, double[] rates) {
        double[] sum = new double[values.length];
        Arrays.setAll(sum, i -> values[i] + step * rates[i]);
        return sum;
    }

    private void arrive() {
        boolean due = (!agenda.isEmpty() && agenda.get(0).getKey() <= t) || cohorts.next() <= t;
        if (t > 0 && (due || turnedTrue().length > 0)) {
            record(Math.nextDown(t));
        }
        if (due) {
            cohorts.release(t, state);
            echo(t, ECHOES);
        }
        while (!agenda.isEmpty() && agenda.get(0).getKey() <= t) {
            fire(agenda.remove(0).getValue(), Map.of());
        }
        for (int[] turned = turnedTrue(); turned.length > 0; turned = turnedTrue()) {
            if (((turned.length > 1 || t - lastFired[turned[0]] < ZENO) && t > 0) || ++switches > MOST_SWITCHES) {
                throw new IllPosed();
            }
            held.set(turned[0]);
            lastFired[turned[0]] = t;
            echo(t, ECHOES);
            triggers.get(turned[0]).run();
        }
        record(t);
    }

    private int[] turnedTrue() {
        if (triggers.isEmpty()) {
            return new int[0];
        }
        model.moveTo(t, state);
        IntStream.range(0, triggers.size())
                .filter(i -> conditions.get(i).getAsDouble() == 0)
                .forEach(held::clear);
        return IntStream.range(0, triggers.size())
                .filter(i -> !held.get(i) && conditions.get(i).getAsDouble() != 0)
                .toArray();
    }

    private void record(double time) {
        model.moveTo(time, state);
        double[] point = new double[columns.size() + 1];
        Arrays.setAll(point, i -> i == 0 ? t : columns.get(i - 1).getAsDouble());
        path.add(point);
    }

    /** @param own the group whose trigger this is, if each has one */
    private void fire(Intervention event, Map<String, Integer> own) {
        for (Action action : event.actions()) {
            double[] before = state.clone();
            model.moveTo(t, before);
            (own.isEmpty() ? scopes(action) : List.of(own)).forEach(scope -> act(action, scope));
            cohorts.changed(t, before, state);
        }
    }

    private void act(Action action, Map<String, Integer> scope) {
        ToIntFunction<Name> position = name -> model.positions.getOrDefault(model.key(name, scope), -1);
        if (action instanceof Action.Move move) {
            double amount = model.compile(move.amount(), scope).getAsDouble();
            move.from().ifPresent(from -> state[position.applyAsInt(from)] -= amount);
            move.to().ifPresent(to -> state[position.applyAsInt(to)] += amount);
            move.name().ifPresent(name -> state[position.applyAsInt(name)] += amount);
            return;
        }
        Action.Change change = (Action.Change) action;
        double operand = model.compile(change.value(), scope).getAsDouble();
        int compartment = position.applyAsInt(change.target());
        if (compartment >= 0) {
            state[compartment] = apply(change.operator(), state[compartment], operand);
        } else {
            PlainEquations.Cell cell = model.cell(change.target(), scope);
            DoubleSupplier before = cell.formula;
            cell.formula = change.operator() == Action.Operator.SET
                    ? () -> operand
                    : () -> apply(change.operator(), before.getAsDouble(), operand);
        }
    }

    private List<Map<String, Integer>> scopes(Action action) {
        return model.scopes(action.expressions().stream().anyMatch(RandomFormulas::isGrouped));
    }

    private static double apply(Action.Operator operator, double old, double operand) {
        return switch (operator) {
            case SET -> operand;
            case TIMES -> old * operand;
            case DIVIDE -> old / operand;
            case PLUS -> old + operand;
            case MINUS -> old - operand;
        };
    }
}
