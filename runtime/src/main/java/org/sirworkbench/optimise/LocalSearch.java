package org.sirworkbench.optimise;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Goes down to the best plan nearby. Slopes do most of it; steps of every length along each choice then find what
 * slopes cannot see, such as a jump; and each discrete choice is moved with the continuous ones following.
 */
final class LocalSearch {
    private static final int POLLS_PER_PASS = 8;

    private final Landscape landscape;
    private final Effort effort;
    private final int[] discrete;

    LocalSearch(Landscape landscape) {
        this(landscape, Effort.of(landscape.problem));
    }

    LocalSearch(Landscape landscape, Effort effort) {
        this.landscape = landscape;
        this.effort = effort;
        discrete = IntStream.range(0, landscape.decisions.size())
                .filter(i -> landscape.decisions.get(i).isDiscrete())
                .toArray();
    }

    Candidate from(double[] position) {
        Candidate best = landscape.at(position);
        for (int pass = 0; pass < effort.passes(); pass++) {
            Candidate sloped = SlopeSearch.from(landscape, effort, best);
            best = neighbours(poll(sloped));
            if (!best.beats(sloped, 100 * effort.gain() * sloped.size())) {
                break;
            }
        }
        return best;
    }

    private Candidate poll(Candidate start) {
        Candidate best = start;
        for (int round = 0; round < POLLS_PER_PASS * effort.passes() * Math.max(1, discrete.length); round++) {
            Candidate next = Candidate.best(landscape.at(around(best)));
            if (!next.beats(best, effort.gain() * best.size() / 10)) {
                break;
            }
            best = next;
        }
        return best;
    }

    /** Under a budget one discrete choice can rise only if another falls, so those move in pairs too. */
    private List<double[]> around(Candidate centre) {
        Map<List<Double>, double[]> tried = new LinkedHashMap<>();
        Consumer<double[]> add =
                position -> tried.put(Arrays.stream(position).boxed().toList(), position);
        for (double step = 0.25; step > 0; step = step > effort.finest() ? step / 4 : 0) {
            for (int i = 0; i < centre.position().length; i++) {
                add.accept(moved(centre.position(), i, step));
                add.accept(moved(centre.position(), i, -step));
            }
            for (int up : discrete) {
                for (int down : discrete) {
                    add.accept(moved(moved(centre.position(), up, step), down, -step));
                }
            }
        }
        return List.copyOf(tried.values());
    }

    private double[] moved(double[] position, int choice, double step) {
        double[] moved = position.clone();
        moved[choice] = landscape.decisions.get(choice).moved(position[choice], step);
        return moved;
    }

    /** A move that gains is followed by one twice as long. */
    private Candidate neighbours(Candidate start) {
        Candidate best = start;
        for (int k = 0; k < 2 * discrete.length && discrete.length < start.position().length; k++) {
            int choice = discrete[k / 2];
            double values = 1;
            while (values >= 1) {
                double[] position = moved(
                        best.position(),
                        choice,
                        (k % 2 == 0 ? -values : values)
                                / landscape.decisions.get(choice).count());
                Candidate next = Arrays.equals(position, best.position())
                        ? best
                        : SlopeSearch.from(landscape, effort, landscape.at(position));
                boolean gained = next.beats(best, effort.gain() * best.size());
                best = gained ? next : best;
                values *= gained ? 2 : 0.25;
            }
        }
        return best;
    }
}
