package org.sirworkbench.optimise;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Differential evolution (Storn and Price 1997), each member moving towards one of the best. It needs no slopes, so
 * plateaus, jumps and lists of values do not stop it, and it tries a whole generation at once, which suits the lanes.
 */
final class DifferentialEvolution {
    /** The share of the population that others move towards. */
    private static final double LEADERS = 0.25;

    /** A population within this distance has found its hill. */
    private static final double GATHERED = 1e-3;

    private DifferentialEvolution() {}

    /** The best plan after at most so many generations. */
    static Candidate evolve(Landscape landscape, List<Candidate> first, int generations, UniformRandomProvider random) {
        List<Candidate> population = new ArrayList<>(first);
        population.sort(Candidate.BEST_FIRST);
        for (int generation = 0; generation < generations && !isGathered(population); generation++) {
            List<Candidate> children = landscape.at(IntStream.range(0, population.size())
                    .mapToObj(member -> child(population, member, random))
                    .toList());
            for (int member = 0; member < children.size(); member++) {
                // An equal child replaces its parent, so that the population drifts over a plateau.
                population.set(member, Candidate.best(List.of(children.get(member), population.get(member))));
            }
            population.sort(Candidate.BEST_FIRST);
        }
        return population.get(0);
    }

    private static boolean isGathered(List<Candidate> sorted) {
        Candidate best = sorted.get(0);
        return sorted.stream().limit(sorted.size() * 3L / 4).allMatch(other -> other.distance(best) < GATHERED);
    }

    private static double[] child(List<Candidate> sorted, int member, UniformRandomProvider random) {
        double[] parent = sorted.get(member).position();
        double[] leader = sorted.get(random.nextInt((int) Math.ceil(LEADERS * sorted.size())))
                .position();
        int first = random.nextInt(sorted.size());
        double[] one = sorted.get(first).position();
        double[] other = sorted.get((first + random.nextInt(1, sorted.size())) % sorted.size())
                .position();
        double weight = random.nextDouble(0.4, 1);
        // Mostly all the choices move together, as ridges need; sometimes few do, which finds separate hills in each.
        double crossover = random.nextInt(4) == 0 ? 0.2 : 0.9;
        int surely = random.nextInt(parent.length);
        double[] child = parent.clone();
        for (int i = 0; i < child.length; i++) {
            if (i == surely || random.nextDouble() < crossover) {
                double place = parent[i] + weight * (leader[i] - parent[i] + one[i] - other[i]);
                child[i] = place < 0 ? parent[i] / 2 : place > 1 ? (parent[i] + 1) / 2 : place;
            }
        }
        return child;
    }
}
