package org.sirworkbench.stochastic;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Randomness;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;

/**
 * The flows, as a fixed step draws them.
 *
 * @param sources the cells of the compartments from which some flow takes one person
 * @param single for each source, those flows
 * @param staged for each source, whether it is a stage of an Erlang stay. Its chance is then the hazard itself, which
 *     keeps the mean stay, where 1 - exp(-hazard) would add half a step to each stage. Noise needs the latter
 * @param arrivals the flows that take nobody
 * @param several the flows that take more than one
 */
record Exits(int[] sources, int[][] single, boolean[] staged, int[] arrivals, int[] several) {
    /** The last exit's rate is all that is left, to within this share. */
    private static final double ROUNDING = 1e-12;

    static Exits of(Reactions reactions) {
        Map<Integer, IntStream.Builder> single = new TreeMap<>();
        IntStream.Builder arrivals = IntStream.builder();
        IntStream.Builder several = IntStream.builder();
        for (int flow = 0; flow < reactions.rates.size(); flow++) {
            List<Transition.Part> taken = reactions.kinds.jumps(flow).stream()
                    .filter(part -> part.count() < 0)
                    .toList();
            if (taken.size() == 1 && taken.get(0).count() == -1) {
                single.computeIfAbsent(StateLayout.cell(taken.get(0).compartment()), key -> IntStream.builder())
                        .add(flow);
            } else {
                (taken.isEmpty() ? arrivals : several).add(flow);
            }
        }
        int[] sources = single.keySet().stream().mapToInt(cell -> cell).toArray();
        int[][] flows =
                single.values().stream().map(some -> some.build().toArray()).toArray(int[][]::new);
        boolean[] staged = new boolean[sources.length];
        for (int k = 0; k < staged.length; k++) {
            staged[k] =
                    reactions.flat.whole(StateLayout.compartment(sources[k])).index() != sources[k]
                            && reactions
                                    .noise
                                    .first(
                                            Randomness.NOISE,
                                            Arrays.stream(flows[k])
                                                    .mapToObj(reactions.rates::get)
                                                    .toList())
                                    .isEmpty();
        }
        return new Exits(
                sources,
                flows,
                staged,
                arrivals.build().toArray(),
                several.build().toArray());
    }

    /** The chance that one who leaves takes an exit, given the total rate of it and those after it. */
    static double share(double rate, double total) {
        return rate == 0 ? 0 : rate >= total * (1 - ROUNDING) ? 1 : rate / total;
    }
}
