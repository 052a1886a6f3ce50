package org.sirworkbench.flat.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Dynamics.ErlangStay;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Requirement;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.model.Scenario;

/**
 * Writes out Erlang stays as rows of hidden compartments. The compartment's own cell becomes the first stage, so that
 * all that arrives goes there; whatever reads it reads a new total.
 */
final class Stages {
    static final int MOST = 1000;

    final List<ErlangStay> stays = new ArrayList<>();
    /** The stages after the first, in the order of their cells. */
    final List<Slot> added = new ArrayList<>();

    private final Variables variables;
    private final List<Transition> flows;
    private final Map<Integer, List<Slot>> rows = new LinkedHashMap<>();
    private final Map<Slot, Slot> totals = new HashMap<>();
    private Map<Integer, Size> sizes = Map.of();

    /** @param open whether a parameter may leave some of the stages unused */
    record Size(int cells, boolean open) {}

    Stages(Variables variables, List<Transition> flows) {
        this.variables = variables;
        this.flows = flows;
    }

    /** How many stages each stay needs, from a flat model made with none. A count that is unfit is reported later. */
    static Map<Integer, Size> sizes(FlatModel draft, int room) {
        double[] cells = draft.started(draft.defaults());
        Map<Integer, Size> sizes = new LinkedHashMap<>();
        for (ErlangStay stay : draft.dynamics().erlangStays()) {
            double count = cells[stay.count().index()];
            boolean open = room > 0
                    && Evaluator.constant(draft.variable(stay.count()).formula())
                            .isEmpty();
            sizes.put(
                    stay.stages().get(0),
                    new Size(
                            Math.max(count >= 1 && count <= MOST ? (int) count : 1, open ? Math.min(room, MOST) : 1),
                            open));
        }
        return sizes;
    }

    /** Run just after the model's compartments are declared, for these must follow them. */
    void declare(Map<Integer, Size> needed) {
        sizes = needed;
        needed.forEach((compartment, size) -> {
            Variable first = variables.all.get(StateLayout.cell(compartment));
            List<Slot> row = new ArrayList<>(List.of(first.slot()));
            while (row.size() < size.cells) {
                row.add(variables.add(
                        first.name(), first.kind(), first.origin(), first.groups(), Num.ZERO, first.at()));
            }
            added.addAll(row.subList(1, row.size()));
            rows.put(compartment, row);
        });
    }

    void lower(List<Stays.Sojourn> erlang) {
        Map<Integer, Slot> counts = new HashMap<>();
        for (Stays.Sojourn stay : erlang) {
            rows.putIfAbsent(stay.compartment(), List.of(stay.cell()));
            counts.put(stay.compartment(), count(stay));
        }
        int formulas = variables.all.size();
        Set<Integer> exits = new HashSet<>();
        erlang.forEach(stay -> stay.exits().forEach(exit -> exits.add(exit.flow())));
        for (Stays.Sojourn stay : erlang) {
            Variable first = variables.get(stay.cell());
            List<Slot> row = rows.get(stay.compartment());
            Slot total = variables.add(
                    first.name(),
                    Variable.Kind.DEFINITION,
                    first.origin(),
                    first.groups(),
                    Algebra.sum(row),
                    first.at());
            totals.put(stay.cell(), total);
            stays.add(new ErlangStay(
                    total, row.stream().map(StateLayout::compartment).toList(), counts.get(stay.compartment())));
        }
        for (int f = erlang.isEmpty() ? -1 : flows.size() - 1; f >= 0; f--) {
            if (!exits.contains(f)) {
                replace(f, competing(flows.get(f)));
            }
        }
        for (Variable variable : List.copyOf(variables.all.subList(0, erlang.isEmpty() ? 0 : formulas))) {
            if (variable.kind() != Variable.Kind.COMPARTMENT) {
                variables.define(variable.slot(), variable.kind(), read(variable.formula()), variable.at());
            }
        }
        erlang.forEach(stay -> chain(stay, counts.get(stay.compartment())));
        variables.named.values().forEach(cells -> cells.replaceAll((groups, cell) -> totals.getOrDefault(cell, cell)));
    }

    /** A formula with each staged compartment's total in its place. */
    Expr read(Expr formula) {
        return totals.isEmpty() ? formula : Algebra.replaceCells(formula, cell -> totals.getOrDefault(cell, cell));
    }

    Event read(Event event) {
        return totals.isEmpty()
                ? event
                : new Event(
                        event.kind(),
                        event.timing().stream().map(this::read).toList(),
                        event.lines().stream()
                                .map(line -> new Event.Effect(
                                        line.assignments().stream()
                                                .map(set -> new Event.Assignment(set.target(), read(set.value())))
                                                .toList(),
                                        line.moves().stream()
                                                .map(move -> move.withRate(read(move.rate())))
                                                .toList(),
                                        line.at()))
                                .toList(),
                        event.at());
    }

    /** Gives the further stages their starting values, which are 0 unless the scenario spreads the people. */
    void start(Scenario scenario, StartingValues start, Diagnostics found) {
        for (Slot stage : added) {
            start.overrides.add(
                    variables.hidden(stage.name(), Variable.Kind.REGISTER, Expr.number(Double.NaN), Span.NONE));
            start.given.add(variables.hidden(stage.name(), Variable.Kind.START, Num.ZERO, Span.NONE));
        }
        sizes.forEach((compartment, size) -> {
            List<Slot> row = rows.get(compartment);
            Variable first = variables.get(row.get(0));
            double[] shares = scenario.stageShares(first.name());
            if (shares.length > row.size() || (shares.length > 0 && shares.length < row.size() && !size.open)) {
                found.error(
                        Code.CONFLICT,
                        scenario.at(),
                        first.name() + " starts from a scenario in which it had " + shares.length + " stages, not "
                                + row.size(),
                        "give it a starting value of its own, or use the same number of stages in both");
            }
            for (int k = 0; k < Math.min(shares.length, row.size()); k++) {
                variables.define(row.get(k), first.kind(), first.formula().times(Expr.number(shares[k])), first.at());
            }
        });
    }

    /** A rate divided by the size of its source, by cancelling where its form allows. */
    Expr perHead(Expr rate, Slot source) {
        return cancelled(rate, source)
                .orElseGet(() -> Op.IF.of(Op.GT.of(source, Num.ZERO), rate.div(source), Num.ZERO));
    }

    private Optional<Expr> cancelled(Expr rate, Slot source) {
        if (rate.equals(source) || Algebra.isZero(rate)) {
            return Optional.of(Algebra.isZero(rate) ? rate : Num.ONE);
        } else if (rate instanceof Slot slot) {
            Variable variable = variables.get(slot);
            boolean drawn = variable.origin() instanceof Expr.Variate;
            return variable.kind() == Variable.Kind.DEFINITION && !drawn
                    ? cancelled(variable.formula(), source)
                    : Optional.empty();
        }
        if (!(rate instanceof Call call)) {
            return Optional.empty();
        }
        Function<Integer, Optional<Expr>> part = i -> cancelled(call.part(i), source);
        return switch (call.op()) {
            case MUL ->
                part.apply(1)
                        .map(b -> Algebra.multiply(call.part(0), b))
                        .or(() -> part.apply(0).map(a -> Algebra.multiply(a, call.part(1))));
            case DIV -> part.apply(0).map(a -> a.div(call.part(1)));
            case NEG -> part.apply(0).map(Expr::negative);
            case ADD, SUB ->
                part.apply(0).flatMap(a -> part.apply(1).map(b -> call.op().of(a, b)));
            case IF -> part.apply(1).flatMap(a -> part.apply(2).map(b -> Op.IF.of(call.part(0), a, b)));
            default -> Optional.empty();
        };
    }

    private Slot count(Stays.Sojourn stay) {
        Slot count = variables.hidden(
                "the stages of " + stay.cell().name(),
                Variable.Kind.START,
                stay.count().orElseThrow(),
                stay.at());
        Size size = sizes.getOrDefault(stay.compartment(), new Size(1, false));
        Expr fit = Op.AND.of(
                Op.EQ.of(count, Op.ROUND.of(count)),
                Op.AND.of(Op.GE.of(count, Num.ONE), Op.LE.of(count, Expr.number(MOST))));
        variables.requirements.add(new Requirement(
                fit,
                Diagnostic.error(
                        Code.BAD_VALUE,
                        stay.at(),
                        "the number of stages must be a whole number from 1 to " + MOST + ", not {}",
                        "a stay with this mean and a standard deviation sd has about (mean/sd)**2 stages"),
                List.of(count)));
        variables.requirements.add(new Requirement(
                Op.OR.of(Op.NOT.of(fit), (size.open ? Op.LE : Op.EQ).of(count, Expr.number(size.cells))),
                Diagnostic.error(
                        Code.STRUCTURE,
                        stay.at(),
                        "the number of stages cannot be changed to {} here",
                        "make a scenario for each number, or sweep it"),
                List.of(count)));
        return count;
    }

    /** An ordinary flow takes from each stage by its size. Those who only change group keep their stage. */
    private List<Transition> competing(Transition flow) {
        List<Transition> split = List.of(flow);
        for (int source : flow.sources()) {
            List<Slot> row = rows.getOrDefault(source, List.of());
            if (row.size() > 1) {
                split = split.stream()
                        .flatMap(whole -> {
                            Expr each = read(perHead(flow.rate(), row.get(0)));
                            Expr rate = whole.rate().equals(flow.rate())
                                    ? each
                                    : perHead(whole.rate(), totals.get(row.get(0)));
                            return IntStream.range(0, row.size())
                                    .mapToObj(k -> fromStage(whole, source, k, Algebra.multiply(rate, row.get(k))));
                        })
                        .toList();
            }
        }
        return split;
    }

    private Transition fromStage(Transition flow, int source, int stage, Expr rate) {
        String name = variables.all.get(StateLayout.cell(source)).baseName();
        UnaryOperator<Transition.Part> staged = part -> {
            List<Slot> row = rows.getOrDefault(part.compartment(), List.of());
            return row.isEmpty() || !variables.get(row.get(0)).baseName().equals(name)
                    ? part
                    : new Transition.Part(
                            StateLayout.compartment(row.get(Math.min(stage, row.size() - 1))), part.count());
        };
        return new Transition(
                flow.from().stream()
                        .map(part -> part.compartment() == source ? staged.apply(part) : part)
                        .toList(),
                flow.to().stream().map(staged).toList(),
                like((Slot) flow.rate(), rate),
                flow.column(),
                flow.partial(),
                flow.at());
    }

    private void chain(Stays.Sojourn stay, Slot count) {
        List<Slot> row = rows.get(stay.compartment());
        boolean open = sizes.containsKey(stay.compartment()) && sizes.get(stay.compartment()).open;
        Expr speed = count.div(read(stay.mean()));
        List<Transition> written =
                stay.exits().stream().map(exit -> flows.get(exit.flow())).toList();
        List<List<Transition>> exits = written.stream()
                .<List<Transition>>map(exit -> new ArrayList<>())
                .toList();
        for (int k = 0; k < row.size(); k++) {
            List<Transition.Part> from = List.of(new Transition.Part(StateLayout.compartment(row.get(k)), 1));
            Expr number = Expr.number(k + 1);
            boolean last = k == row.size() - 1;
            if (!last) {
                Expr rate = Algebra.multiply(open ? Op.LT.of(number, count) : Num.ONE, speed)
                        .times(row.get(k));
                Slot onward = variables.hidden(
                        "the progress of " + stay.cell().name(), Variable.Kind.DEFINITION, rate, stay.at());
                flows.add(new Transition(
                        from,
                        List.of(new Transition.Part(StateLayout.compartment(row.get(k + 1)), 1)),
                        onward,
                        Optional.empty(),
                        false,
                        stay.at()));
            }
            for (int e = 0; e < written.size() && (last || open); e++) {
                Transition exit = written.get(e);
                Expr share = Algebra.multiply(
                        last ? Num.ONE : Op.GE.of(number, count),
                        stay.exits().get(e).share());
                exits.get(e)
                        .add(new Transition(
                                from,
                                exit.to(),
                                like((Slot) exit.rate(), share.times(speed).times(row.get(k))),
                                exit.column(),
                                false,
                                exit.at()));
            }
        }
        for (int e = 0; e < written.size(); e++) {
            Expr all = Algebra.sum(exits.get(e).stream().map(Transition::rate).toList());
            variables.define(
                    (Slot) written.get(e).rate(),
                    Variable.Kind.DEFINITION,
                    all,
                    written.get(e).at());
            replace(stay.exits().get(e).flow(), exits.get(e));
        }
    }

    /** A cell that messages describe as they do another. */
    private Slot like(Slot other, Expr formula) {
        Variable model = variables.get(other);
        return variables.add(
                model.name(), Variable.Kind.DEFINITION, model.origin(), model.groups(), formula, model.at());
    }

    /** The first takes the flow's place and the rest go last, so that the places of all flows hold. */
    private void replace(int flow, List<Transition> by) {
        flows.set(flow, by.get(0));
        flows.addAll(by.subList(1, by.size()));
    }
}
