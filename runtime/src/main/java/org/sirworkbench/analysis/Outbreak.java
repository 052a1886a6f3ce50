package org.sirworkbench.analysis;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Group;
import org.sirworkbench.model.Transition;
import org.sirworkbench.ode.Quadrature;
import org.sirworkbench.ode.Readout;
import org.sirworkbench.ode.Spell;
import org.sirworkbench.ode.Step;

/** The statistics of a run that is an epidemic. */
public final class Outbreak {
    /** The share of the starting population that must be infected for the epidemic to count as under way. */
    public static final double UNDER_WAY = 0.001;

    private static final double TAIL = 0.01;

    private final Simulation run;
    private final Dynamics dynamics;
    private final Infection infection;
    private final double[] start;
    private double[] moved;

    private Outbreak(Simulation run, Infection infection) {
        this.run = run;
        this.dynamics = run.inputs().dynamics();
        this.infection = infection;
        start = Arrays.copyOfRange(
                run.inputs().started(), 1, 1 + dynamics.compartments().size());
    }

    /** Empty for a model that has no infection. */
    public static Optional<Outbreak> of(Simulation run) {
        return Infection.find(run.inputs().dynamics()).map(infection -> new Outbreak(run, infection));
    }

    /** The compartment that stands for the epidemic: I if it is infected, else the last infected one of the hosts. */
    public String headline() {
        List<String> hosts = Arrays.stream(infection.infected())
                .filter(infection::isHost)
                .mapToObj(i -> dynamics.compartment(i).baseName())
                .distinct()
                .toList();
        return hosts.stream()
                .filter(name -> name.startsWith("I"))
                .findFirst()
                .orElse(hosts.isEmpty() ? infection.names().get(0) : hosts.get(hosts.size() - 1));
    }

    public List<String> infected() {
        return infection.names();
    }

    /** The starting size of the host population; 0 if its susceptibles are not modelled. */
    public double population(Predicate<List<Group>> groups) {
        return infection.susceptible().isEmpty()
                ? 0
                : atStart(i -> groups.test(dynamics.compartment(i).groups()));
    }

    /** The hosts that are neither susceptible nor infected at the start. */
    public double immuneAtStart() {
        Set<Integer> susceptible = new HashSet<>(infection.susceptible());
        return atStart(i -> !susceptible.contains(i) && !infection.isInfected(i));
    }

    /** New infections among the hosts of these groups during the run. */
    public double infections(Predicate<List<Group>> groups) {
        List<Transition> flows = infection.infections();
        infection.doubts().forEach(run::warn);
        if (moved == null) {
            double[] sums = new double[flows.size()];
            Readout rates =
                    new Readout(dynamics, flows.stream().map(Transition::rate).toList());
            run.trajectory().replay(step -> Quadrature.add(rates, step, step.from(), step.to(), sums));
            moved = sums;
        }
        return IntStream.range(0, moved.length)
                .mapToDouble(f -> moved[f]
                        * flows.get(f).changes().stream()
                                .filter(part -> infection.isInfected(part.compartment())
                                        && infection.isHost(part.compartment())
                                        && groups.test(dynamics.compartment(part.compartment())
                                                .groups()))
                                .mapToInt(Transition.Part::count)
                                .sum())
                .sum();
    }

    /** Those infected at the start or later. Those who start immune are not cases. */
    public double cases(Predicate<List<Group>> groups) {
        return infections(groups)
                + atStart(i -> infection.isInfected(i)
                        && groups.test(dynamics.compartment(i).groups()));
    }

    /** Whether anyone is infected at the start and each of them, on average, passes it on more than once. */
    public boolean grows() {
        return isSeeded() && run.rt(run.inputs().time().from()) > 1;
    }

    /** Whether susceptibles are replaced, so that infection can last. */
    public boolean isRenewed() {
        return infection.isRenewed();
    }

    public boolean isSeeded() {
        return Arrays.stream(infection.infected()).anyMatch(i -> start[i] > 0);
    }

    /** How long the headline compartment holds at least {@link #UNDER_WAY} of the population. */
    public double duration() {
        return run.trajectory()
                .replay(new Spell(dynamics, dynamics.column(headline()), UNDER_WAY * population(groups -> true)))
                .duration();
    }

    /** Whether infection is rising at the end, or has not yet fallen to a small part of its peak. */
    public boolean isUnfinished() {
        double last = run.last(headline());
        double level = UNDER_WAY * population(groups -> true);
        return last > 0
                && (last >= TAIL * run.peak(headline()).value() || growthAtEnd() > 0 || (level > 0 && last >= level));
    }

    /** The rate of change of the headline compartment at the end, per head. */
    public double growthAtEnd() {
        Step end = run.trajectory().last();
        Expr change = Algebra.sum(dynamics.cellsOf(headline()).stream()
                .map(slot -> dynamics.derivatives().get(slot.index() - 1))
                .toList());
        return new Readout(dynamics, List.of(change)).at(end, end.to()).get(0) / run.last(headline());
    }

    private double atStart(IntPredicate wanted) {
        return IntStream.range(0, start.length)
                .filter(i -> infection.isHost(i) && wanted.test(i))
                .mapToDouble(i -> start[i])
                .sum();
    }
}
