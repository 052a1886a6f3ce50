package org.sirworkbench.fit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.DoubleConsumer;
import org.sirworkbench.fit.Likelihood.Point;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.work.Task;
import org.sirworkbench.work.Workers;

/** Looks for the highest peak by searches that know nothing of each other, until enough of them end on the same. */
final class MultiStart {
    private static final int MOST_SEARCHES = 12;

    /** Searches are added so many at a time, whatever the number of threads. */
    private static final int TOGETHER = 2;

    /** A search that ends within this log-likelihood, about one standard error, confirms the best. */
    private static final double AS_GOOD = 0.5;

    /** Among many peaks, two searches may well end on the same lower one. */
    private static final int WANTED_AMONG_MANY = 3;

    /** With residuals this much below a typical start's, there is nothing better to find. */
    private static final double EXACT_FIT = 1e-5;

    /** Those of all the searches, the highest first. */
    final List<Point> peaks = new ArrayList<>();

    final Point best;
    final boolean settled;
    /** Whether more than one search reached the highest peak, or one nearly as high. */
    final boolean confirmed;

    private final Likelihood likelihood;
    private final long seed;
    private final Workers workers;
    private final List<Search> searches = new ArrayList<>();

    /** Those that have been made, and not yet added. */
    private final Queue<Search> early = new ArrayDeque<>();

    /** @param end its highest peak, climbed to the last digit */
    private record Search(List<Point> peaks, double startingSd, boolean fresh, Point end, boolean settled) {}

    MultiStart(Likelihood likelihood, long seed, Workers workers) {
        this.likelihood = likelihood;
        this.seed = seed;
        this.workers = workers;
        try {
            do {
                addSearches(List.of());
            } while (searches.size() < MOST_SEARCHES && agreeing() < (isRugged() ? WANTED_AMONG_MANY : 2));
            // What they found is pooled, and searched around for as long as that gains.
            double before = Double.NEGATIVE_INFINITY;
            while (isRugged()
                    && peaks.get(0).score() > before + BasinHopping.SAME
                    && searches.size() < 2 * MOST_SEARCHES) {
                before = peaks.get(0).score();
                addSearches(List.copyOf(peaks));
            }
        } finally {
            workers.progress().update(1, 1);
        }
        best = highest().end();
        if (!best.isPossible()) {
            throw likelihood.impossible();
        }
        settled = highest().settled();
        confirmed = agreeing() > 1;
    }

    /** The searches from the one numbered {@code first} on. They search around the known peaks, if there are any. */
    private record Starts(Likelihood likelihood, long seed, int first, List<Point> known) implements Task<Search> {
        @Override
        public Workers.Worker<Search> worker(DoubleConsumer progress) {
            return (index, end) -> search(likelihood, seed, first + index, known);
        }
    }

    private void addSearches(List<Point> known) {
        int first = searches.size();
        workers.progress().update(first, 2L * MOST_SEARCHES);
        if (!known.isEmpty()) {
            early.clear();
        }
        if (early.isEmpty()) {
            // Fresh searches do not depend on each other, so a cluster makes those that may be wanted later too.
            int spare = known.isEmpty() && !workers.isLocal() ? workers.runner().width() / TOGETHER * TOGETHER : 0;
            int count = Math.max(TOGETHER, Math.min(spare, MOST_SEARCHES - first));
            workers.quiet().spread(count, 1, new Starts(likelihood, seed, first, known), early::add);
        }
        for (int i = 0; i < TOGETHER; i++) {
            Search search = early.remove();
            searches.add(search);
            search.peaks().forEach(peak -> BasinHopping.keep(peaks, peak));
        }
    }

    private static Search search(Likelihood likelihood, long seed, int index, List<Point> known) {
        Likelihood own = likelihood.copy();
        BasinHopping hopping = new BasinHopping(own, RandomStreams.of(seed, index));
        if (known.isEmpty()) {
            hopping.explore(List.of());
        } else {
            hopping.refine(known);
        }
        LocalOptimiser last = new LocalOptimiser(
                own,
                hopping.peaks.isEmpty()
                        ? new double[own.problem.names.size()]
                        : hopping.peaks.get(0).position());
        boolean finished = last.finish();
        return new Search(hopping.peaks, hopping.startingSd(), known.isEmpty(), last.best(), finished);
    }

    private Search highest() {
        return searches.stream()
                .reduce((a, b) -> b.end().score() > a.end().score() ? b : a)
                .orElseThrow();
    }

    /** Whether there are more peaks than the plateaus beside the bounds would make. */
    private boolean isRugged() {
        return BasinHopping.heights(peaks) > likelihood.problem.names.size();
    }

    private long agreeing() {
        Point top = highest().end();
        return searches.stream()
                .filter(Search::fresh)
                .filter(search -> top.score() - search.end().score() < AS_GOOD
                        || BasinHopping.isSame(top, search.end())
                        || search.end().sd() < EXACT_FIT * search.startingSd())
                .count();
    }
}
