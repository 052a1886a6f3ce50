package org.sirworkbench.stochastic;

import java.util.Objects;
import java.util.stream.Stream;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.expr.Randomness;
import org.sirworkbench.flat.Dynamics.RandomTerm;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.stats.Variates;
import org.sirworkbench.work.Cancellation;

/**
 * The binomial and diffusion methods. In each step the noise is drawn, the amounts follow their equations, and then the
 * people move at the rates that the step began with. White noise is scaled as at the start too, which is Itô's sense.
 * An amount takes it in the middle of the step, so that its spread has no error of first order.
 */
final class FixedStepMethod implements JumpMethod {
    private final JumpProcess process;
    private final Variates variates;
    private final StepGrid grid;
    private final EulerMultinomial people;
    private final NoiseTerms noise;
    private final Frame spreads;
    private final Frame shaken;

    /** What white noise adds to each rate that reads it. */
    private final double[] kicks;

    FixedStepMethod(JumpProcess process, Variates variates, StepGrid grid, boolean diffuses) {
        this.process = process;
        this.variates = variates;
        this.grid = grid;
        people = new EulerMultinomial(process.reactions, process.cells, process.frame::output, diffuses);
        noise = process.reactions.noise;
        spreads = noise.terms.isEmpty() ? null : noise.spreads.get().frame();
        kicks = new double[noise.shaken.length];
        shaken = kicks.length == 0 ? null : noise.shakenRates.get().frame();
    }

    @Override
    public double advance(double from) {
        Stream.of(spreads, shaken).filter(Objects::nonNull).forEach(process.segment::enter);
        double t = from;
        while (t < process.segment.stop()) {
            Cancellation.check();
            double planned = grid.after(t, process.segment.stop());
            double to = step(t, planned);
            t = to;
            if (to < planned || process.isTriggered(t)) {
                break;
            }
        }
        return t;
    }

    /** Returns its end, which a trigger may bring forward. */
    private double step(double from, double planned) {
        double limit = process.amounts == null ? process.hold(from, planned) : planned;
        double middle = (from + limit) / 2;
        if (spreads != null) {
            drawNoise(middle, limit - from);
        }
        process.rates(middle);
        boolean splits = process.amounts != null && kicks.length > 0;
        double to = process.amounts == null ? limit : followAmounts(from, splits ? middle : limit);
        boolean kicked = splits && to == middle;
        if (kicked) {
            shake(middle, limit - from, 0);
            to = followAmounts(middle, limit);
        }
        process.fireAll(people.counts(variates, from, to - from), to);
        double span = Math.sqrt((limit - from) * (to - from));
        shake(to, kicked ? span - (limit - from) : span, span);
        process.release(to);
        return to;
    }

    /** Adds the kicks, as if they had lasted for these times. */
    private void shake(double t, double ofAmounts, double ofOthers) {
        for (int k = 0; k < kicks.length; k++) {
            int rate = noise.shaken[k];
            boolean amount =
                    rate < process.reactions.flat.compartments().size() && process.reactions.kinds.isAmount(rate);
            process.shake(rate, kicks[k] * (amount ? ofAmounts : ofOthers), t);
        }
    }

    private double followAmounts(double from, double limit) {
        double t = from;
        while (t < limit) {
            double planned = process.amounts.plan(t, limit);
            t = process.hold(t, planned);
            if (t < planned) {
                break;
            }
        }
        return t;
    }

    /** Leaves gamma noise at its average over the step, and white noise at 0, with its effects in the kicks. */
    private void drawNoise(double t, double length) {
        double[] cells = process.cells;
        cells[StateLayout.TIME] = process.segment.inside(t);
        process.share(spreads);
        spreads.run();
        for (int k = 0; k < noise.terms.size(); k++) {
            double sd = spreads.output(k);
            if (!(sd >= 0 && sd < Double.POSITIVE_INFINITY)) {
                throw noise.badSpread(k, t, sd);
            }
            RandomTerm term = noise.terms.get(k);
            cells[term.cell().index()] = term.kind() == Randomness.NOISE ? variates.gamma(sd * sd / length) : 0;
        }
        if (shaken != null) {
            process.share(shaken);
            shaken.run();
            shaken.outputs(kicks);
            for (int k = 0; k < noise.terms.size(); k++) {
                RandomTerm term = noise.terms.get(k);
                if (term.kind() == Randomness.WHITE_NOISE) {
                    shaken.cells()[term.cell().index()] = spreads.output(k) * variates.normal() / Math.sqrt(length);
                }
            }
            shaken.run();
            for (int k = 0; k < kicks.length; k++) {
                kicks[k] = shaken.output(k) - kicks[k];
            }
        }
    }
}
