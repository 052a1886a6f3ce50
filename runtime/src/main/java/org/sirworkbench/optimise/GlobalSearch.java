package org.sirworkbench.optimise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.batch.Design;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.work.Progress;
import org.sirworkbench.work.Workers;

/** Looks for the best plan by searches that know nothing of each other, until enough of them end on the same. */
final class GlobalSearch {
    /** Plans further apart than this share of a range are different plans. */
    static final double APART = 0.05;

    /** A cost within this share of the best is about as good. */
    private static final double AS_GOOD = 0.01;

    /** Searches are added so many at a time, whatever the number of threads. */
    private static final int TOGETHER = 2;

    /** Up to this many plans, times the effort squared, are simply all tried. */
    private static final int LISTED = 256;

    private static final int SAMPLED_PER_MEMBER = 4;

    final Landscape landscape;

    /** Where the local searches ended, the best first. */
    final List<Candidate> ends = new ArrayList<>();

    /** Whether every plan there is was tried. */
    final boolean exhaustive;

    private final Effort effort;
    private final int choices;
    private final long seed;

    /** The best that each independent search found. */
    private final List<Candidate> findings = new ArrayList<>();

    GlobalSearch(DecisionProblem problem, long seed, Workers workers) {
        this.seed = seed;
        effort = Effort.of(problem);
        choices = problem.decisions.size();
        Landscape plain = new Landscape(
                problem,
                workers,
                new Landscape.PlanCount(
                        workers.progress(),
                        2L * effort.breadth() * effort.population(choices) * effort.generations(choices)));
        exhaustive = problem.decisions.stream()
                        .mapToDouble(choice -> choice.isDiscrete() ? choice.count() : Double.POSITIVE_INFINITY)
                        .reduce(1, (a, b) -> a * b)
                <= LISTED * effort.breadth() * effort.breadth();
        List<double[]> first = exhaustive ? everyPlan(problem) : sample(problem, RandomStreams.of(seed, -1));
        List<Candidate> sample = plain.rough().at(first);
        if (sample.stream().allMatch(Candidate::failed)) {
            throw new SirException(
                    Code.SWEEP,
                    "every plan that was tried failed; the first, " + plain.fault(sample.get(0)),
                    "run that plan as a scenario of its own, and narrow the ranges");
        }
        landscape = plain.scaledTo(sample);
        if (exhaustive) {
            keep(landscape.at(first));
            return;
        }
        // Stochastic runs use the threads themselves.
        Workers quiet = new Workers(problem.isRandom() ? 1 : workers.threads(), Progress.NONE);
        do {
            int done = findings.size();
            quiet.<List<Candidate>>run(TOGETHER, 1, () -> (index, end) -> search(done + index), found -> {
                findings.add(Candidate.best(found));
                keep(found);
            });
        } while (findings.size() < 2 * effort.breadth() + 2
                && (findings.size() < effort.breadth() || agreeing(0.1) < 2));
        searchSlices();
        if (!effort.equals(effort.brief())) {
            keep(List.of(new LocalSearch(landscape).from(best().position())));
        }
    }

    Candidate best() {
        return ends.get(0);
    }

    /** Whether more than one search found a plan about as good as the best. */
    boolean isConfirmed() {
        return exhaustive || agreeing(1) > 1;
    }

    /** The difference in cost within which a plan is about as good as the best. */
    double tolerance() {
        return tolerance(1);
    }

    private double tolerance(double share) {
        return Math.max(share * AS_GOOD * best().size(), Landscape.CLEARANCE * landscape.noise(best()));
    }

    /** The plans along one choice, from end to end, with the others held. */
    List<Candidate> slice(Landscape on, Candidate through, int choice) {
        Decision decision = on.decisions.get(choice);
        return on.at(DoubleStream.concat(
                        IntStream.range(0, effort.slice())
                                .mapToDouble(k -> decision.snapped(k / (effort.slice() - 1.0))),
                        DoubleStream.of(through.position()[choice]))
                .sorted()
                .distinct()
                .mapToObj(place -> through.with(choice, place))
                .toList());
    }

    /** Where the cost is itself a choice, chance is in the limits, and shows as a difference in place. */
    private long agreeing(double share) {
        return findings.stream()
                .filter(found -> !best().beats(found, tolerance(share)) || found.distance(best()) < effort.difference())
                .count();
    }

    private void keep(List<Candidate> found) {
        ends.addAll(found);
        ends.sort(Candidate.BEST_FIRST);
    }

    /** From where evolution ends and, since that keeps to one hill, from good plans elsewhere. */
    private List<Candidate> search(int index) {
        UniformRandomProvider random = RandomStreams.of(seed, index);
        List<Candidate> sample = landscape.rough().at(sample(landscape.problem, random)).stream()
                .sorted(Candidate.BEST_FIRST)
                .toList();
        List<Candidate> starts = new ArrayList<>(List.of(DifferentialEvolution.evolve(
                landscape.rough(),
                sample.subList(0, effort.population(choices)),
                effort.generations(choices),
                random)));
        for (Candidate plan : sample) {
            if (starts.size() < effort.breadth() / 2
                    && !plan.failed()
                    && starts.stream().allMatch(start -> start.distance(plan) > 4 * APART)) {
                starts.add(plan);
            }
        }
        return starts.stream()
                .map(start -> new LocalSearch(landscape, effort.brief()).from(start.position()))
                .toList();
    }

    /** Goes down from the other dips along each choice, which may hold a rival or something better. */
    private void searchSlices() {
        Candidate centre = best();
        List<Candidate> dips = new ArrayList<>();
        for (int choice = 0; choice < choices; choice++) {
            List<Candidate> slice = slice(landscape.rough(), centre, choice);
            for (int k = 0; k < slice.size(); k++) {
                Candidate plan = slice.get(k);
                List<Candidate> near = slice.subList(Math.max(0, k - 1), Math.min(slice.size(), k + 2));
                if (plan.isFeasible()
                        && plan.distance(centre) > APART
                        && near.stream().noneMatch(other -> other.beats(plan, 0))
                        && near.stream()
                                .anyMatch(other -> plan.beats(other, tolerance() / 100 + 2 * landscape.noise(other)))) {
                    dips.add(plan);
                }
            }
        }
        keep(dips.stream()
                .sorted(Candidate.BEST_FIRST)
                .limit(effort.breadth())
                .map(dip -> new LocalSearch(landscape, effort.brief()).from(dip.position()))
                .toList());
    }

    /** A Latin hypercube, the two extreme plans, and the scenario's own. */
    private List<double[]> sample(DecisionProblem problem, UniformRandomProvider random) {
        int count = SAMPLED_PER_MEMBER * effort.population(choices);
        double[][] positions = new double[count + 3][choices];
        for (int i = 0; i < choices; i++) {
            double[] shares = Design.slices(random, count);
            for (int plan = 0; plan < count; plan++) {
                positions[plan][i] = shares[plan];
            }
            Decision decision = problem.decisions.get(i);
            positions[count + 1][i] = 1;
            positions[count + 2][i] = decision.position(problem.base.value(decision.name()));
        }
        return List.of(positions);
    }

    private static List<double[]> everyPlan(DecisionProblem problem) {
        Map<String, double[]> axes = new LinkedHashMap<>();
        problem.decisions.forEach(decision -> axes.put(
                decision.name(),
                IntStream.range(0, (int) decision.count())
                        .mapToDouble(rank -> (rank + 0.5) / decision.count())
                        .toArray()));
        Design grid = Design.grid(axes);
        return IntStream.range(0, grid.size())
                .mapToObj(plan -> Arrays.stream(grid.values())
                        .mapToDouble(axis -> axis[plan])
                        .toArray())
                .toList();
    }
}
