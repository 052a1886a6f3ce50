package org.sirworkbench.mcmc;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.sirworkbench.mcmc.PopulationSampler.Density;
import org.sirworkbench.work.Cancellation;
import org.sirworkbench.work.Recipe;
import org.sirworkbench.work.Task;
import org.sirworkbench.work.Workers;

/**
 * One round of a {@link PopulationSampler}, in which each range of walkers moves in step.
 *
 * @param kept how many positions each walker gives, one after each {@code stride} moves
 */
record Round(
        Recipe<Density> densities,
        List<Walker> walkers,
        Coordinates coordinates,
        Mixture mixture,
        StudentT ruler,
        double[] chances,
        int kept,
        int stride)
        implements Task<List<Round.Walked>> {
    /** A walker as the round leaves it, and where it has been. */
    record Walked(Walker walker, double[][] positions) {}

    @Override
    public Workers.Worker<List<Walked>> worker(DoubleConsumer progress) {
        Density density = densities.get();
        return (from, to) -> {
            List<Walked> walks = walkers.subList(from, to).stream()
                    .map(walker -> new Walked(walker.copy(), new double[kept][]))
                    .toList();
            walks.forEach(walk -> walk.walker().begin(coordinates, mixture, chances));
            for (int draw = 0; draw < kept; draw++) {
                move(walks, density);
                for (Walked walk : walks) {
                    walk.positions()[draw] = walk.walker().values;
                }
                progress.accept(to - from);
            }
            return walks;
        };
    }

    private void move(List<Walked> walks, Density density) {
        double[][] proposals = new double[walks.size()][];
        for (int move = 0; move < stride; move++) {
            Cancellation.check();
            Arrays.setAll(proposals, i -> walks.get(i).walker().propose());
            double[] scores = density.at(proposals);
            for (int i = 0; i < scores.length; i++) {
                walks.get(i).walker().decide(scores[i], ruler);
            }
        }
    }
}
