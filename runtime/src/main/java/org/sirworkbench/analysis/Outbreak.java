package org.sirworkbench.analysis;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Group;
import org.sirworkbench.reproduction.Incidence;
import org.sirworkbench.reproduction.Infection;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.observe.TimeAboveLevel;

/** The statistics of a run that is an epidemic. */
public final class Outbreak {
    /** The share of the starting population that must be infected for the epidemic to count as under way. */
    public static final double UNDER_WAY = 0.001;

    /** An epidemic is not over while it is above this share of its peak. */
    private static final double TAIL = 0.01;
    /** Two counts of the same people agree to this share of the population, if the solver is accurate. */
    public static final double AGREEMENT = 1e-4;

    private final Simulation run;
    private final FlatModel flat;
    private final Infection infection;
    private final Incidence incidence;
    private final double[] start;
    private final Map<Integer, Double> untracked;
    private Map<Integer, Double> implied;
    private Cases cases;

    private Outbreak(Simulation run, Infection infection) {
        this.run = run;
        this.flat = run.inputs().flat();
        this.infection = infection;
        incidence = run.inputs().reading().incidence();
        start = flat.layout().compartmentsOf(run.inputs().started());
        untracked = infection.untracked(run.inputs().started());
    }

    /** Empty for a model that has no infection. */
    public static Optional<Outbreak> of(Simulation run) {
        return run.inputs().reading().findInfection().map(infection -> new Outbreak(run, infection));
    }

    /** The compartment that stands for the epidemic: of the infected hosts, one called I, or else an infectious one. */
    public String headline() {
        IntFunction<String> name = i -> flat.compartment(i).baseName();
        return name.apply(Collections.min(
                Arrays.stream(infection.infected()).boxed().toList(),
                Comparator.<Integer, Boolean>comparing(i -> !infection.isHost(i))
                        .thenComparing(i -> !name.apply(i).startsWith("I"))
                        .thenComparing(i -> !infection.isInfectious(i))
                        .thenComparing(name::apply)));
    }

    public List<String> infected() {
        return infection.names();
    }

    /** The names of the compartments of hosts. */
    public List<String> hosts() {
        infection.doubts().forEach(run::warn);
        return IntStream.range(0, start.length)
                .filter(infection::isHost)
                .mapToObj(i -> flat.compartment(i).baseName())
                .distinct()
                .toList();
    }

    /** The starting size of the host population; 0 if the equations do not show it. */
    public double population(Predicate<List<Group>> groups) {
        IntPredicate wanted = i -> groups.test(flat.compartment(i).groups());
        if (implied == null) {
            implied = incidence.implied(run.inputs().started());
        }
        return !incidence.hasPopulation() ? 0 : atStart(wanted) + total(implied, wanted) + total(untracked, wanted);
    }

    private static double total(Map<Integer, Double> people, IntPredicate wanted) {
        return people.keySet().stream()
                .filter(wanted::test)
                .mapToDouble(people::get)
                .sum();
    }

    /** Whether some groups have susceptible hosts of their own, as ages do and strains do not. */
    public boolean hasSusceptibles(Predicate<List<Group>> groups) {
        return population(groups) > 0
                && Stream.concat(infection.susceptible().stream().filter(infection::isHost), implied.keySet().stream())
                        .anyMatch(i -> groups.test(flat.compartment(i).groups()));
    }

    /** The hosts that are neither susceptible nor infected at the start. */
    public double immuneAtStart() {
        return atStart(immune()) + total(untracked, home -> true);
    }

    /** The names of the compartments that hold them. */
    public List<String> immuneCompartments() {
        return IntStream.range(0, start.length)
                .filter(immune().and(i -> infection.isHost(i) && start[i] > 0))
                .mapToObj(i -> flat.compartment(i).baseName())
                .distinct()
                .toList();
    }

    private IntPredicate immune() {
        Set<Integer> susceptible = new HashSet<>(infection.susceptible());
        return i -> !susceptible.contains(i) && !infection.isInfected(i);
    }

    /** New infections among the hosts of these groups during the run, with those that events seed. */
    public double infections(Predicate<List<Group>> groups) {
        infection.doubts().forEach(run::warn);
        return arrivals(
                i -> infection.isHost(i) && groups.test(flat.compartment(i).groups()));
    }

    /** New infections in each population apart, hosts or not, by the name of one of its compartments. */
    public Map<String, Double> infectionsByPopulation() {
        Map<String, Double> counts = new TreeMap<>();
        infection.populations().forEach((name, members) -> counts.put(name, arrivals(members)));
        return counts;
    }

    /** Those infected at the start or later. Those who start immune are not cases. */
    public double cases(Predicate<List<Group>> groups) {
        return infections(groups)
                + atStart(i -> infection.isInfected(i)
                        && groups.test(flat.compartment(i).groups()));
    }

    /** Whether cases may outnumber the people who had them: some were infected again, or more than were there. */
    public boolean repeats() {
        return reinfects() || cases(groups -> true) > (population(groups -> true) - immuneAtStart()) * (1 + AGREEMENT);
    }

    /** The share of the hosts at the start who are ever infected. */
    public double attackRate() {
        double population = population(groups -> true);
        if (!(population > 0)) {
            throw new SirException(
                    Code.WITHHELD,
                    "there is no attack rate: the equations do not show how many hosts there are",
                    "give the susceptibles a compartment, with a starting value");
        }
        double all = cases(groups -> true);
        if (!repeats()) {
            return all / population;
        }
        int[] sources = infection.susceptible().stream()
                .mapToInt(i -> i)
                .filter(infection::isHost)
                .toArray();
        boolean cohort = sources.length > 0
                && counted().isSmooth()
                && !counted().jumped()
                && Arrays.stream(sources).allMatch(i -> incidence.losesOnlyCases(i) && incidence.gainsOnlyRecovered(i));
        if (!cohort || immuneAtStart() > 0) {
            throw new SirException(
                    Code.WITHHELD,
                    "there is no attack rate: people are born or infected again, and the model does not tell first infections from the others",
                    "summary gives the infections per person; to count first infections, give those never infected a compartment");
        }
        double escaped = Arrays.stream(sources)
                .mapToDouble(i -> start[i] * Math.exp(-counted().hazards[i]))
                .sum();
        return 1 - escaped / population;
    }

    /** Whether the infected rise in this run at a time when each, on average, passes it on more than once. */
    public boolean grows() {
        if (run.firings.isPresent()) {
            throw new SirException(
                    Code.WITHHELD,
                    "in one stochastic run that is a matter of degree, so ask the scenario for chanceOfDyingOut",
                    "");
        }
        return counted().rises()
                && counted().onsets.stream().anyMatch(run.inputs().reading().reproduction()::grows);
    }

    /** Whether susceptibles are replaced, so that infection can last. */
    public boolean isRenewed() {
        return infection.isRenewed();
    }

    /** Whether susceptible hosts are born or arrive. */
    public boolean hasNewcomers() {
        return infection.hasNewcomers();
    }

    public boolean isSeeded() {
        return Arrays.stream(infection.infected()).anyMatch(i -> start[i] > 0);
    }

    /** How long the headline compartment holds at least {@link #UNDER_WAY} of the population. */
    public double duration() {
        return run.trajectory()
                .replay(new TimeAboveLevel(
                        run.inputs().compiled(), flat.column(headline()), UNDER_WAY * population(groups -> true)))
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
        Expr change = Algebra.sum(flat.compartmentsOf(headline()).stream()
                .map(flat.derivatives()::get)
                .toList());
        return new Readout(run.inputs().compiled(), List.of(change))
                        .at(end, end.to())
                        .get(0)
                / run.last(headline());
    }

    private boolean reinfects() {
        Cases known = counted();
        Set<Integer> sources = new HashSet<>(infection.susceptible());
        return IntStream.range(0, start.length)
                .anyMatch(i ->
                        infection.isHost(i) && known.returns[i] > 0 && (known.draws[i] > 0 || !sources.contains(i)));
    }

    private double arrivals(IntPredicate wanted) {
        double[] arrivals = counted().arrivals;
        return IntStream.range(0, start.length)
                .filter(wanted)
                .mapToDouble(i -> arrivals[i])
                .sum();
    }

    private Cases counted() {
        if (cases == null) {
            Cases found = new Cases(run.trajectory(), start, run.firings);
            requireFall(found);
            cases = found;
        }
        return cases;
    }

    /**
     * Where susceptibles only ever leave by infection, their fall is a second count of the cases. Between fixed steps
     * there is no accurate curve to integrate, so there it is the better one.
     */
    private void requireFall(Cases found) {
        Step end = run.trajectory().last();
        double[] state = end.state(end.to());
        for (int i : found.jumped() ? List.<Integer>of() : infection.susceptible()) {
            double fall = start[i] - state[i];
            boolean known = incidence.losesOnlyCases(i) && !incidence.gains(i);
            if (known && !found.isSmooth()) {
                found.rescale(i, fall);
            } else if (known && !(Math.abs(fall - found.draws[i]) <= AGREEMENT * Math.abs(start[i]))) {
                throw new SirException(
                        Code.WITHHELD,
                        "the count of cases is withheld: " + Numbers.brief(found.draws[i]) + " are infected in "
                                + flat.compartment(i).name() + ", but it falls by " + Numbers.brief(fall),
                        "solve more accurately, with a smaller tolerance");
            }
        }
    }

    private double atStart(IntPredicate wanted) {
        return IntStream.range(0, start.length)
                .filter(i -> infection.isHost(i) && wanted.test(i))
                .mapToDouble(i -> start[i])
                .sum();
    }
}
