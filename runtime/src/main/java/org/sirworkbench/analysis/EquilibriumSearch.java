package org.sirworkbench.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.reproduction.Infection;
import org.sirworkbench.run.observe.DenseSampler;
import org.sirworkbench.time.TimeSpan;

/** Looks for the endemic equilibrium from many starts, preferring a stable one; failing that, the disease-free one. */
final class EquilibriumSearch {
    private static final int[] NONE = {};

    /** Newton's method finds one root from each start, and a model may have several. */
    private static final int STARTS = 24;

    private static final int SAMPLES = 64;

    private final Baseline baseline;
    private final Supplier<Trajectory> run;
    private final SteadySystem system;
    private final Optional<Infection> infection;

    EquilibriumSearch(Baseline baseline, Supplier<Trajectory> run) {
        this.baseline = baseline;
        this.run = run;
        system = new SteadySystem(baseline);
        infection = baseline.inputs.reading().findInfection();
    }

    Equilibrium find() {
        return infection
                .map(this::ofEpidemic)
                .orElseGet(this::ofAnySystem)
                .filter(found -> system.active.length > 0)
                .orElseThrow(() -> new SirException(
                        Code.NO_EQUILIBRIUM,
                        "no equilibrium was found: this model may grow or drift for ever",
                        "run the scenario for longer and look at its plot"));
    }

    private Optional<Equilibrium> ofEpidemic(Infection known) {
        int[] infected = known.infected();
        List<Newton> methods = List.of(
                new Newton(system, i -> known.isInfected(i) ? infected : NONE, i -> false, true),
                new Newton(system, i -> known.isInfected(i) ? new int[] {i} : NONE, i -> false, true));

        // Without new susceptibles, infection can last only where it never ends, and the first start finds that.
        return best(
                        methods,
                        known.isRenewed() ? STARTS : 1,
                        state -> Arrays.stream(infected).anyMatch(i -> state[i] > 0),
                        true)
                .or(() -> new Newton(system, i -> NONE, known::isInfected, false)
                        .from(baseline.inputs.reading().reproduction().susceptibleState(baseline.cells))
                        .map(state -> equilibrium(state, false)));
    }

    /** Coexistence first, as of predator and prey; then any other. */
    private Optional<Equilibrium> ofAnySystem() {
        return best(
                        List.of(new Newton(system, i -> new int[] {i}, i -> false, true)),
                        STARTS,
                        state -> Arrays.stream(system.active).allMatch(i -> state[i] > 0),
                        false)
                .or(() ->
                        best(List.of(new Newton(system, i -> NONE, i -> false, false)), STARTS, state -> true, false));
    }

    private Optional<Equilibrium> best(List<Newton> methods, int starts, Predicate<double[]> wanted, boolean endemic) {
        Optional<Equilibrium> first = Optional.empty();
        SplitMix64 random = new SplitMix64(1L);
        for (int start = 0; start < starts; start++) {
            double[] guess = start == 0
                    ? lateMean()
                    : DoubleStream.generate(random::nextDouble)
                            .limit(system.start.length)
                            .map(u -> system.scale() * Math.pow(1e-4, u))
                            .toArray();
            for (Newton method : methods) {
                Optional<Equilibrium> found =
                        method.from(guess).filter(wanted).map(state -> equilibrium(state, endemic));
                if (found.filter(Equilibrium::attracts).isPresent()) {
                    return found;
                }
                first = first.or(() -> found);
            }
        }
        return first;
    }

    private Equilibrium equilibrium(double[] state, boolean endemic) {
        return new Equilibrium(baseline, system.completed(state), system.eigenvalues(state), endemic);
    }

    /** Where the run spends its second half, which is near the equilibrium that it is heading for. */
    private double[] lateMean() {
        TimeSpan time = baseline.inputs.time();
        double[] times = IntStream.range(0, SAMPLES)
                .mapToDouble(k -> time.from() + (time.to() - time.from()) * (SAMPLES + k) / (2 * SAMPLES))
                .toArray();
        double[][] values = run.get()
                .replay(new DenseSampler(baseline.inputs.compiled(), baseline.flat.compartments(), times))
                .values();
        return Arrays.stream(values)
                .mapToDouble(column -> Arrays.stream(column).average().orElse(0))
                .map(mean -> mean < 0 ? mean : Math.max(mean, 1e-6 * system.scale()))
                .toArray();
    }
}
