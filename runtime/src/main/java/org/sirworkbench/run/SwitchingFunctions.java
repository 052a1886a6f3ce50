package org.sirworkbench.run;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Curve;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.FlatVisitor;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.time.TimeSpan;

/**
 * The parts of some expressions that can jump, bend, swing or pulse faster than the state does, and so hide inside a
 * step. Each has a level whose course tells where (Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations
 * I, section II.6). They are listed innermost first, so each level is smooth wherever those before it are quiet.
 */
public final class SwitchingFunctions implements FlatVisitor<Boolean> {
    /** A wave is simple while its phase moves by less than this. */
    public static final double QUARTER_WAVE = Math.PI / 2;

    /** With time hidden in a function of the script, at least this many stretches of a run are looked at. */
    public static final double FEWEST_BLIND_LOOKS = 1000;

    private final FlatModel flat;
    private final Set<Feature> features = new LinkedHashSet<>();

    /** How a part depends on its level. */
    public enum Behaviour {
        /** It jumps where the level passes 0, or a knot. */
        JUMP,
        /** It bends where the level passes 0. */
        KINK,
        /** It jumps by 1 at each whole number. */
        ROUNDING,
        /** It starts again at each whole number. */
        REMAINDER,
        /** The level is its phase. */
        WAVE,
        /** It can be all but constant, except where the level is near 0 or turns. */
        PULSE,
        /** A pulse with the long tails of a power, whose level is its logarithm. */
        POWER;

        public boolean isJump() {
            return this == JUMP || this == ROUNDING || this == REMAINDER;
        }
    }

    /**
     * One such part. Its level is {@code left - right}.
     *
     * @param branch a whole number that changes where the part jumps or bends
     */
    public record Feature(Behaviour kind, Expr left, Expr right, Expr branch, Dependence dependence) {
        public Expr level() {
            return Algebra.subtract(left, right);
        }

        /** Whether it can escape both the stops on time and error control, which feels the tails of a power. */
        public boolean escapesSolver() {
            return dependence != Dependence.TIME && kind != Behaviour.POWER;
        }
    }

    private SwitchingFunctions(FlatModel flat) {
        this.flat = flat;
    }

    public static List<Feature> of(FlatModel flat, List<? extends Expr> expressions) {
        SwitchingFunctions found = new SwitchingFunctions(flat);
        flat.needed(expressions).forEach(line -> found.search(line.value()));
        expressions.forEach(found::search);
        return List.copyOf(found.features);
    }

    /** Notes the features of an expression, and returns whether any cell in it varies between stops. */
    private boolean search(Expr expr) {
        return expr.accept(this);
    }

    @Override
    public Boolean number(Num number) {
        return false;
    }

    @Override
    public Boolean slot(Slot slot) {
        return !flat.dependence(slot).isSteady();
    }

    @Override
    public Boolean call(Call call) {
        boolean varies = searchParts(call);
        if (varies) {
            operation(call);
        }
        return varies;
    }

    @Override
    public Boolean external(External call) {
        boolean varies = searchParts(call);
        if (varies && !call.parts().stream().map(flat::dependence).allMatch(Dependence::isSteady)) {
            outside(call);
        }
        return varies;
    }

    private boolean searchParts(Expr call) {
        boolean varies = false;
        for (Expr part : call.parts()) {
            varies |= search(part);
        }
        return varies;
    }

    private void operation(Call call) {
        Expr a = call.part(0);
        Expr b = call.parts().size() > 1 ? call.part(1) : Num.ZERO;
        switch (call.op()) {
            case LT, LE, GT, GE -> add(Behaviour.JUMP, a, b, call);
            case EQ, NE -> {
                // A smooth value is equal to another only for an instant.
                if (hasPlateaus(a.minus(b))) {
                    add(Behaviour.JUMP, a, b, Op.GT.of(a, b).minus(Op.LT.of(a, b)));
                }
            }
            case ABS, MIN, MAX -> add(Behaviour.KINK, a, b, Op.LT.of(a, b));
            case FLOOR, CEIL, ROUND -> add(Behaviour.ROUNDING, a, b, call);
            case MOD ->
                add(
                        Behaviour.REMAINDER,
                        a.div(b),
                        Num.ZERO,
                        Op.ROUND.of(a.minus(call).div(b)));
            case SIN, COS, TAN -> smooth(Behaviour.WAVE, a);
            case EXP, TANH, ATAN, COSH -> smooth(Behaviour.PULSE, a);
            case DIV -> smooth(Behaviour.POWER, Op.LOG.of(Op.ABS.of(b)));
            case POW ->
                smooth(
                        flat.dependence(b).isSteady() ? Behaviour.POWER : Behaviour.PULSE,
                        b.times(Op.LOG.of(Op.ABS.of(a))));
            default -> {}
        }
    }

    private void outside(External call) {
        if (call.function() instanceof Curve curve) {
            add(
                    Behaviour.REMAINDER,
                    call.parts().get(0),
                    Num.ZERO,
                    new External("knots", curve.knotCount(), call.parts()));
        } else if (flat.reads(call.parts()).get(0)) {
            TimeSpan time = flat.setup().time();
            smooth(
                    Behaviour.WAVE,
                    FlatModel.TIME.times(Expr.number(QUARTER_WAVE * FEWEST_BLIND_LOOKS / (time.to() - time.from()))));
        }
    }

    private boolean hasPlateaus(Expr expr) {
        return Stream.concat(
                        Stream.of(expr), flat.needed(List.of(expr)).stream().map(Event.Assignment::value))
                .flatMap(formula -> formula.find(Call.class).stream())
                .anyMatch(call -> call.op().isDiscrete());
    }

    private void smooth(Behaviour kind, Expr level) {
        add(kind, level, Num.ZERO, Num.ZERO);
    }

    private void add(Behaviour kind, Expr left, Expr right, Expr branch) {
        Dependence dependence = flat.dependence(left).and(flat.dependence(right));
        if (!dependence.isSteady()) {
            features.add(new Feature(kind, left, right, branch, dependence));
        }
    }
}
