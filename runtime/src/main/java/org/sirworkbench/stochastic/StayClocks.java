package org.sirworkbench.stochastic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.Dynamics;
import org.sirworkbench.flat.Dynamics.FixedStay;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.stats.Variates;
import org.sirworkbench.time.Grid;
import org.sirworkbench.work.Lazy;

/** When each person in a fixed stay is due to leave, in one run. */
final class StayClocks {
    private final Shared plan;
    private final Departures[] queues;
    private final double[] lengths;

    /** Null under the exact method. */
    private final StepGrid grid;

    /** What all runs share. */
    static final class Shared {
        final List<FixedStay> stays;

        /** For each stay, the events that end it. */
        final int[][] exits;

        /** Computes the share of each of those. */
        final Lazy<Routine> shares;

        /** By cell; -1 for a compartment with no fixed stay. */
        private final int[] stayIn;

        Shared(CompiledModel compiled, EventFlows flows) {
            FlatModel flat = compiled.flat();
            stays = flat.dynamics().fixedStays();
            stayIn = new int[StateLayout.cell(flat.compartments().size())];
            Arrays.fill(stayIn, -1);
            IntStream.range(0, stays.size())
                    .forEach(k -> stayIn[StateLayout.cell(stays.get(k).compartment())] = k);
            exits = stays.stream()
                    .map(stay -> stay.exits().stream().mapToInt(flows::place).toArray())
                    .toArray(int[][]::new);
            shares = new Lazy<>(() -> compiled.routine(stays.stream()
                    .flatMap(stay -> stay.exits().stream().map(Dynamics.StayExit::share))
                    .toList()));
            if (!stays.isEmpty()) {
                requireClocks(flat, flows);
            }
        }

        boolean holds(int cell) {
            return stayIn[cell] >= 0;
        }

        /** Warns of each stay that is no whole number of steps. */
        List<Diagnostic> uneven(FlatModel flat, double[] started, StochasticSettings chance) {
            Map<Span, Diagnostic> found = new LinkedHashMap<>();
            double dt = chance.dt();
            for (FixedStay stay : stays) {
                double length = started[stay.length().index()];
                double steps = length / dt;
                if (Math.abs(steps - Math.rint(steps)) > StepGrid.SLIVER) {
                    found.putIfAbsent(
                            stay.at(),
                            Diagnostic.warning(
                                    Code.STOCHASTIC_DOUBT,
                                    stay.at(),
                                    "dt: " + Numbers.brief(dt) + " does not divide the stay in "
                                            + flat.compartment(stay.compartment())
                                                    .name()
                                            + ", so each lasts " + Numbers.brief(Math.floor(steps) * dt) + " or "
                                            + Numbers.brief(Math.ceil(steps) * dt) + ", and " + Numbers.brief(length)
                                            + " only on average",
                                    "choose a dt that divides " + Numbers.brief(length) + ", or use method: 'exact'"));
                }
            }
            return List.copyOf(found.values());
        }

        /** People leave by the clock, so the flow that they take has no rate for a formula to read. */
        private void requireClocks(FlatModel flat, EventFlows flows) {
            Set<Expr> own = new HashSet<>(flat.derivatives());
            own.addAll(flat.counted());
            Set<Integer> ending =
                    Arrays.stream(exits).flatMapToInt(Arrays::stream).boxed().collect(Collectors.toSet());
            List<Expr> readers = new ArrayList<>(Reactions.readByEvents(flat));
            flat.parts()
                    .symbols()
                    .named()
                    .values()
                    .forEach(cells ->
                            cells.stream().filter(cell -> !own.contains(cell)).forEach(readers::add));
            IntStream.range(0, flows.events.size())
                    .filter(event -> !ending.contains(event))
                    .forEach(event -> readers.add(flows.events.get(event).rate()));
            flows.smooth.forEach(flow -> readers.add(flow.rate()));
            flat.dynamics().continuous().stream()
                    .filter(i -> !flat.hasFlows(i))
                    .forEach(i -> readers.add(flat.derivatives().get(i)));
            BitSet read = flat.reads(readers);
            for (FixedStay stay : stays) {
                String name = flat.compartment(stay.compartment()).baseName();
                if (flows.isAmount(stay.compartment())) {
                    throw new SirException(
                            Code.NOT_EVENTS,
                            stay.at(),
                            "a stochastic run times the fixed stay of each person, but " + name + " is continuous",
                            "use stay: erlang(mean: …, stages: 30), which is nearly fixed");
                } else if (read.get(stay.leaving().index())) {
                    throw new SirException(
                            Code.NOT_EVENTS,
                            stay.at(),
                            "a formula reads the rate of this flow, but in a stochastic run people leave " + name
                                    + " by the clock, at no rate",
                            "to count them, name the flow or give it another target, as in " + name
                                    + " >> R + Total; or use stay: erlang(mean: …, stages: 30)");
                }
            }
        }
    }

    /** Nobody is there yet. */
    StayClocks(Shared plan, double[] started, StepGrid grid) {
        this.plan = plan;
        this.grid = grid;
        lengths = plan.stays.stream()
                .mapToDouble(stay -> started[stay.length().index()])
                .toArray();
        queues = Stream.generate(Departures::new).limit(lengths.length).toArray(Departures[]::new);
    }

    StayClocks(StayClocks other) {
        plan = other.plan;
        grid = other.grid;
        lengths = other.lengths;
        queues = Arrays.stream(other.queues).map(Departures::new).toArray(Departures[]::new);
    }

    /**
     * Hears that people have come to a cell, or that some taken at random have left it. With fixed steps, one who is
     * due within a step leaves at its start or its end, with chances that keep the mean.
     */
    void changed(int cell, double change, double t, Variates variates) {
        int stay = plan.stayIn[cell];
        if (stay < 0 || change == 0) {
            return;
        }
        double due = Grid.tidy(t + lengths[stay]);
        if (change < 0) {
            queues[stay].remove(-change, variates);
        } else if (grid == null) {
            queues[stay].add(due, change);
        } else {
            double early = grid.before(due);
            double late = grid.after(due, Double.POSITIVE_INFINITY);
            double share = (due - early) / (late - early);
            double later = share < StepGrid.SLIVER ? 0 : variates.binomial(change, share);
            queues[stay].add(early, change - later);
            queues[stay].add(late, later);
        }
    }

    /** When the next person is due; infinity if nobody is. */
    double next() {
        double first = Double.POSITIVE_INFINITY;
        for (Departures queue : queues) {
            first = Math.min(first, queue.first());
        }
        return first;
    }

    /** Lets go of those in a stay who are due by a time, and returns how many they are. */
    double take(int stay, double t) {
        double count = 0;
        while (queues[stay].first() <= t) {
            count += queues[stay].takeFirst();
        }
        return count;
    }

    /** Those who came together, in order of leaving. A tree of sums finds one taken at random in logarithmic time. */
    private static final class Departures {
        private double[] due;

        /** Node i is the sum of 2i and 2i + 1, and the leaves are the cohorts. */
        private double[] sums;

        private int head;
        private int tail;

        Departures() {
            due = new double[2];
            sums = new double[4];
        }

        Departures(Departures other) {
            due = other.due.clone();
            sums = other.sums.clone();
            head = other.head;
            tail = other.tail;
        }

        double first() {
            while (head < tail && count(head) == 0) {
                head++;
            }
            return head < tail ? due[head] : Double.POSITIVE_INFINITY;
        }

        double takeFirst() {
            double count = count(head);
            set(head++, 0);
            return count;
        }

        void add(double time, double count) {
            if (count <= 0) {
                return;
            }
            if (tail == due.length) {
                compact();
            }
            int place = tail;
            while (place > head && due[place - 1] > time) {
                place--;
            }
            if (place > head && due[place - 1] == time) {
                set(place - 1, count(place - 1) + count);
                return;
            }
            for (int i = tail++; i > place; i--) {
                due[i] = due[i - 1];
                set(i, count(i - 1));
            }
            due[place] = time;
            set(place, count);
        }

        void remove(double count, Variates variates) {
            remove(1, Math.min(count, sums[1]), variates);
        }

        private void remove(int node, double count, Variates variates) {
            if (count > 0 && node >= due.length) {
                sums[node] = Math.max(0, sums[node] - count);
            } else if (count > 0) {
                double earlier = variates.hypergeometric(count, sums[2 * node], sums[node]);
                remove(2 * node, earlier, variates);
                remove(2 * node + 1, count - earlier, variates);
                sums[node] = sums[2 * node] + sums[2 * node + 1];
            }
        }

        private double count(int cohort) {
            return sums[due.length + cohort];
        }

        private void set(int cohort, double count) {
            sums[due.length + cohort] = count;
            for (int node = (due.length + cohort) / 2; node > 0; node /= 2) {
                sums[node] = sums[2 * node] + sums[2 * node + 1];
            }
        }

        /** Drops those who have left, and makes room for at least half as many again as remain. */
        private void compact() {
            int kept = tail - head;
            int room = 2 * Integer.highestOneBit(kept + kept / 2 + 1);
            double[] leaves = new double[2 * room];
            System.arraycopy(sums, due.length + head, leaves, room, kept);
            for (int node = room - 1; node > 0; node--) {
                leaves[node] = leaves[2 * node] + leaves[2 * node + 1];
            }
            due = Arrays.copyOfRange(due, head, head + room);
            sums = leaves;
            head = 0;
            tail = kept;
        }
    }
}
