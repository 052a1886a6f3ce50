package org.sirworkbench.ode;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Unreached;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.time.TimeSpan;

/**
 * How large an error each part of the state may have in one step. It is relative however small the value, so that a
 * trough of 1e-47 between two waves is followed. Two floors keep that from asking the impossible: an error no larger
 * than the rounding of time would cause, and one no larger than the rounding of the equation's own terms.
 */
final class Tolerance {

    /** A few hundred times the rounding of t: no switch can be placed more finely. */
    private static final double TIME_ROUNDING = 1e-13;

    /** That floor never passes this share of the largest value, so a blow-up still shows. */
    private static final double LARGEST_TIME_FLOOR = 1e-9;

    /** About ten roundings. */
    private static final double TERM_ROUNDING = 2e-15;

    // The sizes of terms cost a compilation, so they are brought in only once a run is in difficulty, well before it
    // would be called stalled.
    private static final int REJECTIONS_BEFORE_ROUNDING = 100;
    private static final int REJECTIONS_OF_ONE_STEP = 6;
    private static final int TRIALS_BEFORE_ROUNDING = 2500;

    /** A large model is dear to compile, and meets many rejections merely by being stiff. */
    private static final int STATE_PER_REJECTION = 10;

    /** Definitions are opened until a rate's size has this many terms, for they can multiply without bound. */
    private static final int MOST_TERMS = 100;

    private final RightHandSide rhs;
    private final double relative;
    private final double absolute;
    private final double from;
    private final double timeScale;
    private final Unreached unreached;
    private Readout termSizes;
    private double elapsed;
    private int trials;
    private int rejections;
    private int inARow;
    private double lastRejected = Double.NaN;
    private int worst;

    Tolerance(RightHandSide rhs, SolverSettings settings, double byDefault, TimeSpan time, Unreached unreached) {
        this.rhs = rhs;
        this.unreached = unreached;
        relative = settings.relative(byDefault);
        absolute = settings.absolute();
        from = time.from();
        timeScale = Math.min(1, time.to() - time.from());
    }

    double relative() {
        return relative;
    }

    double absolute() {
        return absolute;
    }

    /**
     * Fills {@code allowed} for a step from {@code before} to {@code after}.
     *
     * @param slopes the largest rate of change of each part within the step
     * @param memoryOfErrors how long a rounding error in each rate adds up: the step, unless the part is stiff
     */
    void fill(
            double t,
            double[] before,
            double[] after,
            double[] slopes,
            IntToDoubleFunction memoryOfErrors,
            double[] allowed) {
        double largest = 1e-3;
        for (double value : before) {
            largest = Math.abs(value) > largest ? Math.abs(value) : largest;
        }
        double jitter = TIME_ROUNDING * Math.max(Math.abs(t), timeScale);
        for (int i = 0; i < allowed.length; i++) {
            allowed[i] = absolute
                    + relative * Math.max(Math.abs(before[i]), Math.abs(after[i]))
                    + Math.min(jitter * slopes[i], LARGEST_TIME_FLOOR * largest);
        }
        unreached.allow(relative, allowed);
        if (++trials % TRIALS_BEFORE_ROUNDING == 0) {
            // A run that has doubled its elapsed time meanwhile is in no difficulty.
            if (t - from < 2 * elapsed) {
                allowForRounding();
            }
            elapsed = t - from;
        }
        if (termSizes != null) {
            termSizes.at(rhs.segment(), t, before);
            for (int i = 0; i < allowed.length; i++) {
                double floor = TERM_ROUNDING * termSizes.get(i) * memoryOfErrors.applyAsDouble(i);
                allowed[i] += Double.isFinite(floor) ? floor : 0;
            }
        }
    }

    /** Notes a rejected step and the part that was most to blame. */
    void rejected(int part, double t) {
        worst = part;
        inARow = t == lastRejected ? inARow + 1 : 0;
        lastRejected = t;
        int more = rhs.size() / STATE_PER_REJECTION;
        if (++rejections == REJECTIONS_BEFORE_ROUNDING + more
                || inARow == REJECTIONS_OF_ONE_STEP + Math.min(more, REJECTIONS_OF_ONE_STEP)) {
            allowForRounding();
        }
    }

    /** Notes the part that was most to blame for a rejected step, without counting it. */
    void blame(int part) {
        worst = part;
    }

    /** Returns whether that is new. */
    boolean allowForRounding() {
        if (termSizes != null) {
            return false;
        }
        termSizes = new Readout(
                rhs.system.compiled,
                rhs.rates.stream().map(rate -> size(rate, new int[1])).toList());
        return true;
    }

    int worst() {
        return worst;
    }

    /** The value an expression would have if none of its terms cancelled. */
    private Expr size(Expr expr, int[] terms) {
        if (expr instanceof Slot slot
                && terms[0] < MOST_TERMS
                && !rhs.flat.dependence(slot).isSteady()) {
            Optional<Expr> formula = rhs.flat
                    .definition(slot)
                    .filter(value -> !(value instanceof Call call && call.op() == Op.TOTAL) || terms[0] == 0);
            return formula.isPresent() ? size(formula.get(), terms) : Op.ABS.of(slot);
        }
        terms[0]++;
        if (!(expr instanceof Call call)) {
            return Op.ABS.of(expr);
        }
        return switch (call.op()) {
            case ADD, SUB, TOTAL, NEG, ABS ->
                Algebra.sum(call.parts().stream().map(part -> size(part, terms)).toList());
            case MUL -> size(call.part(0), terms).times(size(call.part(1), terms));
            case DIV -> size(call.part(0), terms).div(Op.ABS.of(call.part(1)));
            case IF -> Op.IF.of(call.part(0), size(call.part(1), terms), size(call.part(2), terms));
            case MIN, MAX ->
                Op.IF.of(Op.EQ.of(call, call.part(0)), size(call.part(0), terms), size(call.part(1), terms));
            default -> Op.ABS.of(call);
        };
    }
}
