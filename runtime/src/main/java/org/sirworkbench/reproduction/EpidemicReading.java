package org.sirworkbench.reproduction;

import java.util.Map;
import java.util.Optional;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.SteadyForm;
import org.sirworkbench.work.Lazy;

/** All that is read from a model's equations about its epidemic. Each part is worked out when first asked for. */
public final class EpidemicReading {
    private final CompiledModel compiled;
    private final DelayedTerms delays;
    private final Lazy<Optional<CompiledModel>> steady;
    private final Lazy<Optional<Infection>> infection;
    private final Lazy<Reproduction> reproduction = new Lazy<>(() -> new Reproduction(infection(), delays()));
    private final Lazy<Incidence> incidence = new Lazy<>(() -> new Incidence(infection()));
    private final Lazy<Map<String, String>> usualWords =
            new Lazy<>(() -> findInfection().map(UsualLetters::of).orElse(Map.of()));

    public EpidemicReading(CompiledModel compiled) {
        this.compiled = compiled;
        delays = new DelayedTerms(compiled);
        steady = new Lazy<>(() -> SteadyForm.of(compiled.flat())
                .map(flat -> flat.equals(compiled.flat()) ? compiled : new CompiledModel(flat, compiled.backend())));
        infection = new Lazy<>(() -> steady.get()
                .map(form -> new Transmission(form, delays.waiting()))
                .filter(Transmission::spreads)
                .map(Infection::new));
    }

    public DelayedTerms delays() {
        return delays;
    }

    /** The model in its {@link SteadyForm}, or an error if it has none. */
    public CompiledModel steady() {
        return steady.get()
                .orElseThrow(() -> new SirException(
                        Code.WITHHELD,
                        "a formula rests on its own past, so there is no sound way to a steady state or a reproduction number",
                        DelayedTerms.USE_STAY));
    }

    /** Empty for a model that has no infection. */
    public Optional<Infection> findInfection() {
        return infection.get();
    }

    /** Throws, with the reason, for a model that has no infection; and so do those below. */
    public Infection infection() {
        if (findInfection().isEmpty() && !compiled.flat().dynamics().lags().isEmpty()) {
            throw new SirException(
                    Code.NO_R0,
                    "no infection could be read from these equations with their delays",
                    DelayedTerms.USE_STAY);
        }
        return findInfection()
                .orElseThrow(
                        () -> new SirException(
                                Code.NO_R0,
                                compiled.flat().hints().infected().isEmpty()
                                        ? "R0 has no meaning here: nothing in this model looks like an infection passing from one group to a susceptible one"
                                        : "R0 has no meaning here: no flow brings new infections into the infected compartments",
                                "if it is an epidemic model, name its infected compartments in the model, as in: infected E, I"));
    }

    public Reproduction reproduction() {
        return reproduction.get();
    }

    public Incidence incidence() {
        return incidence.get();
    }

    /** The usual word for each of S, E, I and R that plays its usual part; none if there is no infection. */
    public Map<String, String> usualWords() {
        return usualWords.get();
    }
}
