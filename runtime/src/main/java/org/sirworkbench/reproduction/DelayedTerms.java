package org.sirworkbench.reproduction;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.compile.Linearisation;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Dynamics.Lag;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.GenericPoint;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.SteadyForm;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Vanishing;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.flow.FlowGraph;
import org.sirworkbench.work.Lazy;

/**
 * How a model's delays enter its equations. While they only add to the infectious, the model grows just when it would
 * without them (Smith, Monotone Dynamical Systems, chapter 5), and R0 is that of its steady form.
 */
public final class DelayedTerms {
    public static final String USE_STAY =
            "for a time spent in a compartment, write a flow, as in: flow I >> R, stay: exactly(7)";

    private final FlatModel flat;
    private final List<Lag> lags;
    private final Lazy<Linearisation> slopes;

    DelayedTerms(CompiledModel compiled) {
        flat = compiled.flat();
        lags = flat.dynamics().lags();
        slopes = new Lazy<>(() -> new Linearisation(compiled, flat.derivatives(), factor -> false));
    }

    /** For each delay, the slope of each compartment's rate by it, with these parameters and no compartment empty. */
    public double[][] slopes(double[] given) {
        return slopes(given, cell -> false);
    }

    /** The same with nobody infected, now or before. Only a delay that people pass through has a slope there. */
    private double[][] slopesWhenHealthy(Infection infection, double[] given) {
        Vanishing healthy = new Vanishing(infection.transmission.network.flat, infection::isInfected);
        return slopes(given, healthy::test);
    }

    private double[][] slopes(double[] given, Predicate<Slot> empty) {
        if (lags.isEmpty()) {
            return new double[0][];
        }
        double[] cells = given.clone();
        double scale = Math.max(
                Double.MIN_NORMAL,
                Arrays.stream(flat.layout().compartmentsOf(given)).max().orElse(0));
        Stream.concat(flat.compartments().stream(), flat.dynamics().recalled().stream())
                .forEach(cell -> cells[cell.index()] = empty.test(cell)
                        ? 0
                        : scale
                                * GenericPoint.arbitrary(cell.index(), 0)
                                / flat.compartments().size());
        Linearisation.Jacobian point = slopes.get().point();
        point.frame().enter(cells, cells[StateLayout.TIME]);
        point.frame().run();
        double[][] columns = new double[lags.size()][flat.compartments().size()];
        IntStream.range(0, columns.length)
                .forEach(k -> point.column(lags.get(k).cell().index(), columns[k]));
        return columns;
    }

    /**
     * The matrices for Rt. A delay that only scales the rates, as old news does, has the value that the run recalls.
     * One that the infection passes through is taken as instant, for Rt counts cases for each case, whenever they come.
     */
    NextGeneration duringRun(Infection infection, NextGeneration steady) {
        if (lags.isEmpty()) {
            return steady;
        }
        double[][] columns = slopesWhenHealthy(infection, generic());
        Set<Slot> held = IntStream.range(0, columns.length)
                .filter(k -> Arrays.stream(infection.infected()).allMatch(i -> columns[k][i] == 0)
                        || !carries(lags.get(k), infection))
                .mapToObj(k -> lags.get(k).cell())
                .collect(Collectors.toSet());
        CompiledModel form = new CompiledModel(
                SteadyForm.of(flat, held).orElseThrow(), infection.transmission.network.compiled.backend());
        Transmission transmission = new Transmission(form, waiting());
        if (!transmission.spreads()) {
            throw new SirException(
                    Code.WITHHELD,
                    lags.get(0).at(),
                    "Rt is withheld: these equations do not show who infects whom once their delays are held",
                    USE_STAY);
        }
        return new NextGeneration(transmission, flat);
    }

    /** The starting cells with no parameter at 0, so that what is read from them holds throughout a sweep. */
    private double[] generic() {
        double[] cells = flat.started(flat.defaults());
        flat.variables().stream()
                .filter(variable -> variable.kind() == Variable.Kind.PARAMETER)
                .map(variable -> variable.slot().index())
                .forEach(cell -> cells[cell] = cells[cell] == 0 ? GenericPoint.arbitrary(cell, 0) : cells[cell]);
        return cells;
    }

    /** The compartments that people leave by a delayed term, which the steady form may pass by. */
    BitSet waiting() {
        BitSet waiting = new BitSet();
        for (double[] column : lags.isEmpty() ? new double[0][] : slopes(flat.started(flat.defaults()))) {
            IntStream.range(0, column.length).filter(i -> column[i] < 0).forEach(waiting::set);
        }
        return waiting;
    }

    /** The warning that people start in such a compartment, and are left out of the hosts. */
    Optional<Diagnostic> uncounted(Infection infection, double[] cells) {
        return infection.transmission.waiting.stream()
                .filter(i -> !infection.isHost(i)
                        && cells[StateLayout.cell(i)] > 0
                        && flat.hints().diseaseFree().isEmpty())
                .mapToObj(flat::compartment)
                .findFirst()
                .map(held -> Diagnostic.warning(
                        Code.READING,
                        held.at(),
                        "those who start in " + held.baseName()
                                + " are left out of the hosts, for only a delay joins it to the rest",
                        "give in the model the state in which R0 is taken, as in: diseaseFree S: 1000\nor "
                                + USE_STAY));
    }

    /** Throws if the infectious leave by a delayed term, for then the steady form does not say how long they stay. */
    void requireOnlyGains(Infection infection, double[] cells) {
        double[][] columns = lags.isEmpty() ? new double[0][] : slopesWhenHealthy(infection, cells);
        for (int k = 0; k < columns.length; k++) {
            for (int i : infection.infected()) {
                if (columns[k][i] < 0 && infection.isInfectious(i) && carries(lags.get(k), infection)) {
                    throw new SirException(
                            Code.WITHHELD,
                            lags.get(k).at(),
                            "there is no sound way to a reproduction number when a delay takes people out of "
                                    + flat.compartment(i).baseName(),
                            USE_STAY);
                }
            }
        }
    }

    /** Throws if, with nobody infected, a delay may still hold people whom the equations do not count. */
    void requireEmptyWhenHealthy(Infection infection) {
        BitSet read = flat.reads(flat.derivatives());
        Vanishing healthy = new Vanishing(infection.transmission.network.flat, infection::isInfected);
        lags.stream()
                .filter(lag -> read.get(lag.cell().index()) && !healthy.test(lag.source()))
                .findFirst()
                .ifPresent(lag -> {
                    throw new SirException(
                            Code.WITHHELD,
                            lag.at(),
                            "the equations do not show how many this delay holds at the steady state",
                            USE_STAY);
                });
    }

    /**
     * The rate of new cases by each route. Where a delay is part of the infection itself, the steady form has lost it,
     * and the model's own flows are taken.
     */
    public Map<Incidence.Route, Expr> cases(
            Infection infection, Map<Incidence.Route, Expr> steady, double[] cells, Supplier<FlowGraph> graph) {
        boolean delayed = Arrays.stream(slopes(cells))
                .anyMatch(column -> steady.keySet().stream()
                        .anyMatch(route -> route.from() < 0 ? column[route.to()] != 0 : column[route.from()] < 0));
        if (!delayed) {
            return steady;
        }
        Map<Incidence.Route, Expr> cases = new LinkedHashMap<>();
        for (Transition flow : graph.get().flows("a count of cases")) {
            Incidence.Route route = new Incidence.Route(
                    flow.sources().stream().findFirst().orElse(-1),
                    flow.targets().stream()
                            .filter(infection::isInfected)
                            .findFirst()
                            .orElse(-1));
            if (steady.containsKey(route)) {
                cases.merge(route, flow.rate(), Expr::plus);
            }
        }
        if (cases.size() < steady.size() || steady.keySet().stream().anyMatch(route -> route.from() < 0)) {
            throw new SirException(
                    Code.WITHHELD,
                    "the count of cases is withheld: with this delay, the equations do not show who is infected when",
                    "write the infection as a flow, as in: infections = flow(S >> I, beta*S*delay(I, 5)/N)");
        }
        return cases;
    }

    private boolean carries(Lag lag, Infection infection) {
        return infection.transmission.network.flat.reads(List.of(lag.source())).stream()
                .anyMatch(cell ->
                        flat.layout().isCompartment(cell) && infection.isInfected(StateLayout.compartment(cell)));
    }
}
