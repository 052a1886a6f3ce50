package org.sirworkbench.run;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.run.SwitchingFunctions.Behaviour;
import org.sirworkbench.run.SwitchingFunctions.Feature;
import org.sirworkbench.work.Cancellation;

/**
 * Cuts a step into pieces in which some expressions are as smooth and slow as the state, so that a few samples show
 * their shape. It follows their {@link SwitchingFunctions}. For one thread.
 */
public final class StepSplitter {
    /** A level that moves by less than this share of its terms is rounding noise, as in {@code S + I + R >= N}. */
    private static final double NOISE = 1e-12;

    /** A pulse counts if its level moves by more than this on both sides of it: a factor of e. */
    private static final double PROMINENT = 1;

    private static final int OUTPUTS = 3;

    private final List<Feature> features;
    private final Readout readout;
    private final boolean readsTime;
    private final double[][] levels;
    private final double[][] branches;
    private final double[] sizes;

    /**
     * The end of one piece and the start of the next. At a jump they are neighbouring times; elsewhere the same.
     *
     * @param located false where a crowded piece is merely halved
     */
    public record Cut(double before, double after, Feature feature, boolean located) {}

    /** What is done with the pieces of a step. */
    public interface Visitor {
        /** Takes a piece that needs no more cutting, and returns whether to go on. */
        boolean piece(double from, double to);

        /** Whether a stretch is worth cutting. If not, it is taken as one piece. */
        default boolean isOfInterest(double from, double to) {
            return true;
        }

        /** Whether a jump of a rounding can be passed over, and with it the like jumps of that stretch. */
        default boolean isNegligible(Cut jump) {
            return false;
        }

        /** Hears of a cut between the pieces on its two sides, and returns whether to go on. */
        default boolean passes(Cut cut) {
            return true;
        }

        /** Whether the later side of a cut is visited first. */
        default boolean prefersLater(double from, Cut cut, double to) {
            return false;
        }
    }

    public StepSplitter(CompiledModel compiled, List<Feature> features) {
        FlatModel flat = compiled.flat();
        this.features = features;
        List<Expr> outputs = features.stream()
                .flatMap(feature -> Stream.of(feature.left(), feature.right(), feature.branch()))
                .toList();
        readout = Readout.lenient(compiled, outputs);
        readsTime = !features.isEmpty() && flat.reads(outputs).get(0);
        levels = new double[features.size()][TurningPoints.SAMPLES];
        branches = new double[features.size()][TurningPoints.SAMPLES];
        sizes = new double[features.size()];
    }

    public static StepSplitter of(CompiledModel compiled, List<? extends Expr> expressions) {
        return new StepSplitter(compiled, SwitchingFunctions.of(compiled.flat(), expressions));
    }

    /** Whether there is nothing that could cut this step. */
    public boolean isIdle(Step step) {
        return features.isEmpty() || (step.shape() == Step.Shape.FLAT && !readsTime);
    }

    /** Whether a cut is only where a level first moves at all, as rounding holds it still for a moment. */
    public boolean isStill(Step step, Cut cut) {
        DoubleUnaryOperator level = level(step, features.indexOf(cut.feature()));
        return level.applyAsDouble(step.from()) == level.applyAsDouble((step.from() + cut.before()) / 2);
    }

    /** Visits the pieces of a stretch of a step, and returns whether it came to the end. */
    public boolean visit(Step step, double from, double to, Visitor visitor) {
        Cut cut = isIdle(step) || Math.nextUp(from) > to ? null : cut(step, from, to, visitor);
        if (cut == null || !(cut.before() < to && cut.after() > from) || !visitor.isOfInterest(from, to)) {
            return visitor.piece(from, to);
        }
        Cancellation.check();
        return visitor.prefersLater(from, cut, to)
                ? visit(step, cut.after(), to, visitor)
                        && visitor.passes(cut)
                        && visit(step, from, cut.before(), visitor)
                : visit(step, from, cut.before(), visitor)
                        && visitor.passes(cut)
                        && visit(step, cut.after(), to, visitor);
    }

    private Cut cut(Step step, double from, double to, Visitor visitor) {
        for (int sample = 0; sample < TurningPoints.SAMPLES; sample++) {
            readout.at(step, TurningPoints.time(from, to, sample));
            for (int f = 0; f < sizes.length; f++) {
                levels[f][sample] = level(f);
                branches[f][sample] = branch(f);
                sizes[f] = Math.abs(readout.get(OUTPUTS * f));
            }
        }
        for (int f = 0; f < sizes.length; f++) {
            double spread = spread(levels[f]);
            Feature feature = features.get(f);
            Cut cut = spread <= NOISE * sizes[f] && Double.isFinite(spread)
                    ? null
                    : switch (feature.kind()) {
                        case WAVE -> spread > SwitchingFunctions.QUARTER_WAVE ? half(from, to, feature) : null;
                        case PULSE, POWER -> spread > PROMINENT ? pulse(step, from, to, f) : null;
                        case JUMP, KINK -> Math.abs(levels[f][0]) > 2 * spread ? null : jump(step, from, to, f);
                        case ROUNDING, REMAINDER -> staircase(step, from, to, f, visitor);
                    };
            if (cut != null) {
                return cut;
            }
        }
        return null;
    }

    /** A stretch of many stairs is halved, so that parts of no interest drop out whole. */
    private Cut staircase(Step step, double from, double to, int f, Visitor visitor) {
        Cut jump = jump(step, from, to, f);
        if (jump == null || (features.get(f).kind() == Behaviour.ROUNDING && visitor.isNegligible(jump))) {
            return null;
        }
        return spread(branches[f]) > 2 ? half(from, to, features.get(f)) : jump;
    }

    private Cut jump(Step step, double from, double to, int f) {
        double first = branches[f][0];
        DoublePredicate changed = t -> {
            readout.at(step, t);
            return Double.compare(branch(f), first) != 0;
        };
        int sample = 1;
        while (sample < TurningPoints.SAMPLES && Double.compare(branches[f][sample], first) == 0) {
            sample++;
        }
        double beyond = sample < TurningPoints.SAMPLES
                ? TurningPoints.time(from, to, sample)
                : Arrays.stream(TurningPoints.turns(from, to, levels[f], level(step, f)))
                        .filter(changed)
                        .findFirst()
                        .orElse(Double.NaN);
        if (Double.isNaN(beyond)) {
            return null;
        }
        double[] sides = TurningPoints.bisect(from, beyond, changed);
        return new Cut(sides[0], sides[1], features.get(f), true);
    }

    private Cut pulse(Step step, double from, double to, int f) {
        DoubleUnaryOperator level = level(step, f);
        double[] turns = TurningPoints.turns(from, to, levels[f], level);
        double[] at = Arrays.stream(turns).map(level).toArray();
        for (int i = 1; i < turns.length; i++) {
            double before = at[i - 1];
            if (features.get(f).kind() == Behaviour.PULSE
                    && before * at[i] < 0
                    && Math.min(Math.abs(before), Math.abs(at[i])) > PROMINENT) {
                double[] sides =
                        TurningPoints.bisect(turns[i - 1], turns[i], t -> level.applyAsDouble(t) * before <= 0);
                return new Cut(sides[0], sides[1], features.get(f), true);
            } else if (i + 1 < turns.length
                    && Math.min(Math.abs(at[i] - before), Math.abs(at[i] - at[i + 1])) > PROMINENT) {
                return new Cut(turns[i], turns[i], features.get(f), true);
            }
        }
        return null;
    }

    private static Cut half(double from, double to, Feature feature) {
        return new Cut((from + to) / 2, (from + to) / 2, feature, false);
    }

    /** Of the values that are numbers; NaN if there is none. */
    private static double spread(double[] values) {
        double low = Double.NaN;
        double high = Double.NaN;
        for (double value : values) {
            low = value < low || Double.isNaN(low) ? value : low;
            high = value > high || Double.isNaN(high) ? value : high;
        }
        return high - low;
    }

    private DoubleUnaryOperator level(Step step, int f) {
        return t -> {
            readout.at(step, t);
            return level(f);
        };
    }

    private double level(int f) {
        return readout.get(OUTPUTS * f) - readout.get(OUTPUTS * f + 1);
    }

    private double branch(int f) {
        return readout.get(OUTPUTS * f + 2) + 0.0;
    }
}
