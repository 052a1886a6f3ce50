package org.sirworkbench.reproduction;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.work.Lazy;

/**
 * The reproduction numbers of a model. Each method takes the model's cells: the time, the compartments and the
 * parameters. It is shared between the threads of a sweep.
 */
public final class Reproduction {
    /** Two readings of a model whose R0 differ by less than this share print alike. */
    private static final double ALIKE = 5e-3;

    private final FlatModel flat;
    private final Infection infection;
    private final NextGeneration generations;
    private final Lazy<NextGeneration> running;
    private final DiseaseFreeState diseaseFree;
    private final GrowthCheck check;
    private final DelayedTerms delays;

    Reproduction(Infection infection, DelayedTerms delays) {
        this.delays = delays;
        this.infection = infection;
        flat = infection.transmission.network.flat;
        generations = new NextGeneration(infection.transmission, flat);
        running = new Lazy<>(() -> delays.duringRun(infection, generations));
        diseaseFree = new DiseaseFreeState(infection);
        check = new GrowthCheck(infection.transmission, infection.membership);
    }

    /** The compartments where R0 is taken: nobody is infected or immune. */
    public double[] susceptibleState(double[] cells) {
        return flat.layout().compartmentsOf(diseaseFree.susceptible(cells));
    }

    public double r0(double[] cells, Consumer<Diagnostic> warn) {
        double r0 = checked(diseaseFree.susceptible(cells));
        diseaseFree.doubt(cells).ifPresent(warn);
        delays.uncounted(infection, cells).ifPresent(warn);
        infection
                .membership
                .susceptibility
                .doubtful
                .filter(move -> !diseaseFree.isGiven(move.to()))
                .flatMap(move -> otherReading(move, cells, r0))
                .ifPresent(warn);
        return r0;
    }

    /** At the disease-free steady state, with the model's own vaccination in place. */
    public double rc(double[] cells) {
        delays.requireEmptyWhenHealthy(infection);
        return checked(diseaseFree.steady(cells));
    }

    /** At the state and the past that the cells hold. */
    public double rt(double[] cells) {
        return running.get().at(cells).radius();
    }

    /** The same for the strains and places that the infection reaches; infinite if it never ends. */
    public double rtAmong(double[] cells, IntPredicate reached) {
        requireSound(cells);
        return running.get().at(cells).among(reached).anyRadius();
    }

    /** Whether that is above 1, as it is if the infection never ends. */
    public boolean grows(double[] cells) {
        requireSound(cells);
        return running.get().at(cells).anyRadius() > 1;
    }

    /** Throws if the equations do not bear out F and V; for Rt, which has no disease-free state of its own. */
    public void requireSound(double[] cells) {
        double[] state = diseaseFree.starting(cells);
        require(generations.at(state), state);
    }

    /** The share of hosts who must be immune for the infection not to grow. */
    public double herdThreshold(double[] cells, Consumer<Diagnostic> warn) {
        if (r0(cells, warn) <= 1) {
            return 0;
        }
        infection.hosts.doubt().ifPresent(warn);
        return new HerdThreshold(infection, generations, diseaseFree.susceptible(cells)).find(check);
    }

    /** Whether the model itself makes anyone immune without infecting them. */
    public boolean immunises() {
        Transmission transmission = infection.transmission;
        return transmission.network.movements.stream()
                .anyMatch(move -> move.isForward()
                        && !transmission.isCarried(move)
                        && infection.membership.isImmune(move.to())
                        && (move.from() == Movement.OUTSIDE
                                || infection.membership.susceptibility.full.get(move.from())));
    }

    private double checked(double[] state) {
        NextGeneration.Matrices matrices = generations.at(state);
        require(matrices, state);
        return matrices.radius();
    }

    private void require(NextGeneration.Matrices matrices, double[] state) {
        delays.requireOnlyGains(infection, state);
        int misfit = check.misfit(matrices, generations.above(state));
        if (misfit >= 0) {
            throw new SirException(
                    Code.WITHHELD,
                    "the reproduction number is withheld: from a tiny seed, "
                            + flat.compartment(misfit).name() + " does not grow as it would if the infected were "
                            + String.join(", ", infection.names()),
                    "name in the model all that carry the infection, as in: infected E, I, W\n"
                            + "a rate that is not in proportion to the infected when they are few, as I**0.9, has no R0");
        }
    }

    private Optional<Diagnostic> otherReading(Movement move, double[] cells, double r0) {
        boolean held = !infection.membership.susceptibility.unsettled.isEmpty();
        double other = generations
                .at(held ? diseaseFree.steady(cells) : diseaseFree.starting(cells))
                .radius();
        String starting = "the groups at their starting sizes";
        String settled = "the sizes to which it leads";
        return Optional.of(other)
                .filter(value -> Math.abs(value - r0) > ALIKE * r0)
                .map(value -> Diagnostic.warning(
                        Code.READING,
                        flat.hints().at(),
                        "the move from " + flat.compartment(move.from()).name() + " to "
                                + flat.compartment(move.to()).name() + " may be ageing or vaccination; R0 is for "
                                + (held ? starting : settled) + ", and not " + (held ? settled : starting),
                        "to choose the state, add to the model: diseaseFree "
                                + flat.compartment(move.from()).baseName() + ": …"));
    }
}
