package org.sirworkbench.stochastic;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Randomness;
import org.sirworkbench.flat.Dynamics.RandomTerm;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.work.Lazy;

/** The {@code noise} and {@code whiteNoise} of a scenario, and the code that reads them as a step sets them. */
final class NoiseTerms {
    /** With a rate of decay times the step of x, the variance is x/sinh(x) of the true one. */
    private static final double COARSE = 0.5;

    /** The scenario in which the terms' cells are inputs, as the compartments are. */
    final CompiledModel compiled;

    /** Those that some rate reads. */
    final List<RandomTerm> terms;

    /** Computes each term's sd. */
    final Lazy<Routine> spreads;

    /** The places, among the rates given, of those that read white noise. */
    final int[] shaken;

    /** Computes those rates. */
    final Lazy<Routine> shakenRates;

    private final FlatModel flat;

    /** For each cell that rests on noise, one of the terms behind it. */
    private final Map<Slot, RandomTerm> behind = new HashMap<>();

    /** @param rates the derivatives, and then the rates of the flows */
    NoiseTerms(CompiledModel plain, List<Expr> rates) {
        flat = plain.flat();
        BitSet read = flat.reads(rates);
        terms = flat.dynamics().random().stream()
                .filter(term -> !term.kind().isDraw() && read.get(term.cell().index()))
                .toList();
        compiled = terms.isEmpty()
                ? plain
                : new CompiledModel(
                        EventFlows.redefined(
                                flat,
                                terms.stream()
                                        .map(term -> flat.variable(term.cell())
                                                .as(Variable.Kind.TALLY, Expr.Num.ZERO, term.at()))
                                        .toList()),
                        plain.backend());
        terms.forEach(term -> behind.put(term.cell(), term));
        for (Event.Assignment line : terms.isEmpty() ? List.<Event.Assignment>of() : flat.needed(rates)) {
            linear(line.value()).ifPresent(term -> behind.put(line.target(), term));
        }
        terms.forEach(term -> linear(term.arguments().get(0)).ifPresent(inner -> {
            throw notLinear(inner);
        }));
        spreads = new Lazy<>(() -> compiled.routine(sds()));
        shaken = IntStream.range(0, terms.isEmpty() ? 0 : rates.size())
                .filter(i ->
                        first(Randomness.WHITE_NOISE, List.of(rates.get(i))).isPresent())
                .toArray();
        shakenRates = new Lazy<>(() ->
                compiled.routine(Arrays.stream(shaken).mapToObj(rates::get).toList()));
    }

    List<Expr> sds() {
        return terms.stream().map(term -> term.arguments().get(0)).toList();
    }

    /** A term of this kind that one of the formulas reads. */
    Optional<RandomTerm> first(Randomness kind, List<? extends Expr> formulas) {
        if (terms.stream().noneMatch(term -> term.kind() == kind)) {
            return Optional.empty();
        }
        BitSet read = flat.reads(formulas);
        return terms.stream()
                .filter(term -> term.kind() == kind && read.get(term.cell().index()))
                .findFirst();
    }

    /** Throws if a method cannot follow the noise. */
    void require(StochasticSettings chance, EventFlows flows) {
        if (chance.isExact() && !terms.isEmpty()) {
            RandomTerm term = terms.get(0);
            throw new SirException(List.of(Diagnostic.error(
                            Code.METHOD,
                            chance.at(),
                            "'" + term.kind().word()
                                    + "' is drawn afresh in each step, and the exact method takes no steps",
                            "add, for example: method: '" + (term.kind() == Randomness.NOISE ? "binomial" : "diffusion")
                                    + "', dt: 0.1")
                    .also(term.at(), "the noise is here")));
        }
        if (chance.method() == StochasticSettings.Method.BINOMIAL) {
            for (int i : shaken) {
                if (i < flat.compartments().size() && !flows.isAmount(i)) {
                    String name = flat.compartment(i).baseName();
                    throw new SirException(
                            Code.METHOD,
                            first(
                                            Randomness.WHITE_NOISE,
                                            List.of(flat.derivatives().get(i)))
                                    .orElseThrow()
                                    .at(),
                            "'whiteNoise' would move fractions of people in " + name
                                    + ", but the binomial method counts whole ones",
                            "use method: 'diffusion'; or multiply a flow by noise(sd) instead; or, if " + name
                                    + " is an amount, add to the model: continuous " + name);
                }
            }
        }
    }

    /** Warns of an amount that forgets its white noise within a step or two, for its spread is then too small. */
    List<Diagnostic> coarse(double[] started, StochasticSettings chance, EventFlows flows) {
        return Arrays.stream(shaken)
                .filter(i -> i < flat.compartments().size() && flows.isAmount(i))
                .boxed()
                .flatMap(i -> DoubleStream.of(relaxation(i, started))
                        .filter(rate -> rate * chance.dt() > COARSE)
                        .mapToObj(rate -> Diagnostic.warning(
                                Code.STOCHASTIC_DOUBT,
                                chance.at(),
                                "dt: " + Numbers.brief(chance.dt()) + " is too long for the white noise in "
                                        + flat.compartment(i).name() + ", whose spread will be over 2% too small",
                                "use dt: " + Numbers.rounded(COARSE / rate / 2, 1) + " or less")))
                .limit(1)
                .toList();
    }

    /** How fast a compartment's own equation undoes a small change in it, at the start. */
    private double relaxation(int compartment, double[] started) {
        int cell = StateLayout.cell(compartment);
        double nudge = 1e-6 * Math.max(1, Math.abs(started[cell]));
        double[] before = started.clone();
        double[] after = started.clone();
        after[cell] += nudge;
        flat.evaluate(before);
        flat.evaluate(after);
        int rate = flat.derivatives().get(compartment).index();
        return (before[rate] - after[rate]) / nudge;
    }

    /** The error for an sd that is negative or no number. */
    SirException badSpread(int term, double t, double sd) {
        return new SirException(
                Code.BAD_VALUE,
                terms.get(term).at(),
                "at t = " + Numbers.brief(t) + " the sd of this noise is " + Numbers.brief(sd),
                "it must be 0 or more; look for a division by zero, or the root of a negative number");
    }

    /**
     * A term on which a formula rests. White noise has no value at an instant, so only sums of multiples mean anything.
     */
    private Optional<RandomTerm> linear(Expr formula) {
        if (formula instanceof Slot slot) {
            return Optional.ofNullable(behind.get(slot));
        }
        Op op = formula instanceof Expr.Call call ? call.op() : Op.EXP;
        Optional<RandomTerm> found = Optional.empty();
        for (int i = 0; i < formula.parts().size(); i++) {
            Optional<RandomTerm> part = linear(formula.parts().get(i));
            boolean allowed = switch (op) {
                case ADD, SUB, NEG, TOTAL -> true;
                case MUL -> found.isEmpty();
                case DIV -> i == 0;
                case IF -> i > 0;
                default -> false;
            };
            if (part.isPresent() && !allowed) {
                throw notLinear(part.get());
            }
            found = part.isPresent() ? part : found;
        }
        return found;
    }

    private static SirException notLinear(RandomTerm term) {
        return new SirException(
                Code.MISPLACED,
                term.at(),
                "'" + term.kind().word()
                        + "' has no value at an instant, so it cannot be inside a function, power, divisor or condition, nor multiply other noise",
                (term.kind() == Randomness.NOISE
                                ? "make it a factor of the flow, as in: beta*S*I/N*noise(0.1)"
                                : "make it a term of the derivative, as in: dX = -X + X*whiteNoise(0.1)")
                        + "\nfor a rate that wanders, give it an equation: dB = whiteNoise(0.1); continuous B; beta = exp(B)");
    }
}
