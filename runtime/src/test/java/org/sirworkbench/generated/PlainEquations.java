package org.sirworkbench.generated;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Schedule;
import org.sirworkbench.expr.Expr.Sum;
import org.sirworkbench.expr.Index;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Flow;

/**
 * A recipe's formulas as closures, written from the manual and sharing nothing with the runtime but the syntax tree.
 * Each condition, rounding and knot adds its answer to a signature, by which the reference solver sees a switch.
 */
final class PlainEquations {
    /** The compartments, then the named flows, each for every group. */
    final Map<String, Integer> positions = new LinkedHashMap<>();

    /** Each after those that it reads. */
    final List<PlainDelay> delays = new ArrayList<>();

    double t;
    double[] state;
    long signature;

    private final Recipe recipe;
    private final Map<String, Cell> cells = new HashMap<>();
    private final List<Move> moves = new ArrayList<>();
    private long moment;

    /** A parameter or definition: its own formula, then what events made of it, then the periods. */
    final class Cell implements DoubleSupplier {
        DoubleSupplier formula;
        final List<DoubleUnaryOperator> periods = new ArrayList<>();
        private long known = -1;
        private double value;

        @Override
        public double getAsDouble() {
            if (known != moment) {
                double layered = formula.getAsDouble();
                for (DoubleUnaryOperator period : periods) {
                    layered = period.applyAsDouble(layered);
                }
                value = layered;
                known = moment;
            }
            return value;
        }
    }

    private record Move(int from, int to, int count, DoubleSupplier rate) {}

    PlainEquations(Recipe recipe) {
        this.recipe = recipe;
        Stream.concat(recipe.compartments().stream(), recipe.counted().stream())
                .forEach(name -> scopes(true).forEach(scope -> positions.put(key(name, scope), positions.size())));
        for (Flow flow : recipe.flows()) {
            for (Map<String, Integer> scope : scopes(true)) {
                if (flow.ends().stream().allMatch(end -> positions.containsKey(key(end, scope)))) {
                    moves.add(new Move(
                            flow.from().isEmpty()
                                    ? -1
                                    : positions.get(key(flow.from().get(0).compartment(), scope)),
                            flow.to().isEmpty()
                                    ? -1
                                    : positions.get(key(flow.to().get(0).compartment(), scope)),
                            flow.name()
                                    .map(name -> positions.get(key(name, scope)))
                                    .orElse(-1),
                            compile(flow.rate(), scope)));
                }
            }
        }
    }

    void moveTo(double time, double[] values) {
        t = time;
        state = values;
        signature = 0;
        moment++;
    }

    double[] start() {
        double[] start = new double[positions.size()];
        moveTo(0, start);
        for (Equation line : recipe.initial()) {
            scopes(true)
                    .forEach(scope -> start[positions.get(key(line.name(), scope))] = compile(
                                    inGroups(line.value(), List.copyOf(scope.values())), Map.of())
                            .getAsDouble());
        }
        return start;
    }

    double[] rates(double time, double[] values) {
        moveTo(time, values);
        double[] rates = new double[values.length + 1];
        for (Move move : moves) {
            double rate = move.rate().getAsDouble();
            rates[Math.floorMod(move.from(), rates.length)] -= rate;
            rates[Math.floorMod(move.to(), rates.length)] += rate;
            rates[Math.floorMod(move.count(), rates.length)] += rate;
        }
        return Arrays.copyOf(rates, values.length);
    }

    /** A column, summed over its groups; for a named flow, its running total. */
    DoubleSupplier total(String name) {
        boolean grouped = recipe.definitions().stream()
                .noneMatch(line ->
                        line.name().equals(name) && line.target().indices().isEmpty());
        return sum(scopes(grouped).stream()
                .map(scope -> read(name, List.copyOf(scope.values())))
                .toList());
    }

    /** One scope for each group, or a single empty one. */
    List<Map<String, Integer>> scopes(boolean grouped) {
        return !grouped || recipe.groups().isEmpty()
                ? List.of(Map.of())
                : IntStream.range(0, recipe.groups().size())
                        .mapToObj(group -> Map.of(Recipe.DIMENSION, group))
                        .toList();
    }

    String key(Name name, Map<String, Integer> scope) {
        return name.name() + groups(name, scope);
    }

    private static String key(String name, Map<String, Integer> scope) {
        return name + List.copyOf(scope.values());
    }

    private List<Integer> groups(Name name, Map<String, Integer> scope) {
        return name.indices().stream()
                .map(index -> index instanceof Index.Running running
                        ? wrapped(scope.get(running.name()) + running.offset())
                        : recipe.groups().indexOf(((Index.Label) index).label()))
                .toList();
    }

    private int wrapped(int group) {
        return recipe.groups().equals(Recipe.RING) ? Math.floorMod(group, Recipe.RING.size()) : group;
    }

    Cell cell(Name name, Map<String, Integer> scope) {
        return (Cell) read(name.name(), groups(name, scope));
    }

    private DoubleSupplier read(String name, List<Integer> groups) {
        String key = name + groups;
        if (name.equals("t")) {
            return () -> t;
        } else if (positions.containsKey(key)) {
            int position = positions.get(key);
            return () -> state[position];
        } else if (!cells.containsKey(key)) {
            Equation line = Stream.concat(recipe.params().stream(), recipe.definitions().stream())
                    .filter(each -> each.name().equals(name))
                    .findFirst()
                    .orElseThrow();
            Cell cell = new Cell();
            cell.formula = compile(
                    inGroups(line.value(), groups),
                    groups.isEmpty() ? Map.of() : Map.of(Recipe.DIMENSION, groups.get(0)));
            cells.put(key, cell);
        }
        return cells.get(key);
    }

    private Expr inGroups(Expr value, List<Integer> groups) {
        return value instanceof Grouped grouped
                ? inGroups(
                        grouped.values()
                                .getOrDefault(
                                        recipe.groups().get(groups.get(0)),
                                        grouped.values().get("default")),
                        groups.subList(1, groups.size()))
                : value;
    }

    DoubleSupplier compile(Expr expr, Map<String, Integer> scope) {
        if (expr instanceof Num number) {
            return number::value;
        } else if (expr instanceof Name name) {
            return read(name.name(), groups(name, scope));
        } else if (expr instanceof Sum sum) {
            return sum.index().isEmpty()
                    ? total(((Name) sum.body()).name())
                    : sum(IntStream.range(0, recipe.groups().size())
                            .mapToObj(group -> compile(
                                    sum.body(),
                                    Map.of(Recipe.DIMENSION, scope.get(Recipe.DIMENSION), sum.index(), group)))
                            .toList());
        }
        DoubleSupplier[] x =
                expr.parts().stream().map(part -> compile(part, scope)).toArray(DoubleSupplier[]::new);
        if (expr instanceof Expr.Delay) {
            PlainDelay delay = new PlainDelay(this, x);
            delays.add(delay);
            return delay::value;
        } else if (expr instanceof Expr.Variate) {
            // The generator writes only noise(sd), whose mean is 1.
            return () -> 1;
        } else if (expr instanceof External call) {
            DoubleSupplier value = () -> call.function().apply(x[0].getAsDouble());
            return call.name().equals("gate") ? () -> branch(value.getAsDouble()) : value;
        }
        return expr instanceof Schedule schedule
                ? () -> schedule(schedule.linear(), x)
                : operation(((Call) expr).op(), x);
    }

    private DoubleSupplier operation(Op op, DoubleSupplier[] x) {
        return switch (op) {
            case IF -> () -> x[x[0].getAsDouble() != 0 ? 1 : 2].getAsDouble();
            // Both sides are worked out, or a narrow window would have the same signature before and after.
            case AND -> binary(x, (a, b) -> a != 0 && b != 0 ? 1 : 0);
            case OR -> binary(x, (a, b) -> a != 0 || b != 0 ? 1 : 0);
            case NOT -> unary(x, a -> a == 0 ? 1 : 0);
            case EQ -> binary(x, (a, b) -> a == b ? 1 : 0);
            case NE -> binary(x, (a, b) -> a != b ? 1 : 0);
            case LT -> binary(x, (a, b) -> branch(a < b ? 1 : 0));
            case LE -> binary(x, (a, b) -> branch(a <= b ? 1 : 0));
            case GT -> binary(x, (a, b) -> branch(a > b ? 1 : 0));
            case GE -> binary(x, (a, b) -> branch(a >= b ? 1 : 0));
            case ADD -> () -> x[0].getAsDouble() + x[1].getAsDouble();
            case SUB -> () -> x[0].getAsDouble() - x[1].getAsDouble();
            case MUL -> () -> x[0].getAsDouble() * x[1].getAsDouble();
            case DIV -> () -> x[0].getAsDouble() / x[1].getAsDouble();
            case MOD -> binary(x, (a, b) -> a % b + 0 * branch(Math.rint((a - a % b) / b)));
            case POW -> binary(x, Math::pow);
            case MIN -> binary(x, (a, b) -> branch(a < b ? 1 : 0) == 1 ? a : b);
            case MAX -> binary(x, (a, b) -> branch(a < b ? 1 : 0) == 1 ? b : a);
            case ABS -> unary(x, a -> branch(a < 0 ? -1 : 1) * a);
            case FLOOR -> unary(x, a -> branch(Math.floor(a)));
            case CEIL -> unary(x, a -> branch(Math.ceil(a)));
            case ROUND -> unary(x, a -> branch((double) Math.round(a)));
            case NEG -> unary(x, a -> -a);
            case EXP -> unary(x, Math::exp);
            case SQRT -> unary(x, Math::sqrt);
            case SIN -> unary(x, Math::sin);
            case COS -> unary(x, Math::cos);
            case TANH -> unary(x, Math::tanh);
            default -> throw new IllegalArgumentException("the generator does not write " + op);
        };
    }

    /** The parts are the times and then the values. */
    private double schedule(boolean linear, DoubleSupplier[] parts) {
        int knots = parts.length / 2;
        int passed = 0;
        while (passed < knots && parts[passed].getAsDouble() <= t) {
            passed++;
        }
        branch(passed);
        double value = parts[knots + Math.max(0, passed - 1)].getAsDouble();
        if (!linear || passed == 0 || passed == knots) {
            return value;
        }
        double from = parts[passed - 1].getAsDouble();
        return value
                + (parts[knots + passed].getAsDouble() - value) * (t - from) / (parts[passed].getAsDouble() - from);
    }

    double branch(double answer) {
        signature = Long.rotateLeft(signature, 7) * 31 + Double.hashCode(answer + 0.0) + 1;
        return answer;
    }

    private static DoubleSupplier unary(DoubleSupplier[] x, DoubleUnaryOperator f) {
        return () -> f.applyAsDouble(x[0].getAsDouble());
    }

    private static DoubleSupplier binary(DoubleSupplier[] x, DoubleBinaryOperator f) {
        return () -> f.applyAsDouble(x[0].getAsDouble(), x[1].getAsDouble());
    }

    private static DoubleSupplier sum(List<DoubleSupplier> terms) {
        return terms.stream()
                .reduce((a, b) -> () -> a.getAsDouble() + b.getAsDouble())
                .orElseThrow();
    }
}
