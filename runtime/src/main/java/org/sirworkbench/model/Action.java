package org.sirworkbench.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Op;

/** One line of an intervention. */
public sealed interface Action {
    Span at();

    /** Every expression in this line, its targets included. */
    List<Expr> expressions();

    /** How a value is changed: {@code = *= /= += -=}. */
    enum Operator {
        SET(null),
        TIMES(Op.MUL),
        DIVIDE(Op.DIV),
        PLUS(Op.ADD),
        MINUS(Op.SUB);

        private final Op op;

        Operator(Op op) {
            this.op = op;
        }

        /** What combines the old value with the operand; empty for a plain assignment. */
        public Optional<Op> op() {
            return Optional.ofNullable(op);
        }

        public String symbol() {
            return op().map(Op::symbol).orElse("") + "=";
        }
    }

    /** Sets or scales a parameter, definition or compartment. */
    record Change(Name target, Operator operator, Expr value) implements Action {
        @Override
        public Span at() {
            return target.at();
        }

        @Override
        public List<Expr> expressions() {
            return List.of(target, value);
        }

        /** Reads {@code x = x*2} as {@code x *= 2}, so that both keep a formula alive instead of freezing it. */
        public Change compound() {
            if (operator == Operator.SET && value instanceof Call call) {
                for (Operator other : Operator.values()) {
                    if (other.op == call.op() && call.part(0).equals(target)) {
                        return new Change(target, other, call.part(1));
                    } else if (other.op == call.op()
                            && call.part(1).equals(target)
                            && (other == Operator.TIMES || other == Operator.PLUS)) {
                        return new Change(target, other, call.part(0));
                    }
                }
                boolean once =
                        value.find(Name.class).stream().filter(target::equals).count() == 1;
                if (once && isPart(value, Op.MUL, Op.DIV)) {
                    return new Change(target, Operator.TIMES, Algebra.replace(value, target, Num.ONE));
                } else if (once && isPart(value, Op.ADD, Op.SUB)) {
                    return new Change(target, Operator.PLUS, Algebra.replace(value, target, Num.ZERO));
                }
            }
            return this;
        }

        /** Whether the target is a factor of a longer product, or a term of a longer sum. */
        private boolean isPart(Expr expr, Op either, Op left) {
            return expr.equals(target)
                    || (expr instanceof Call call
                            && (((call.op() == either || call.op() == left) && isPart(call.part(0), either, left))
                                    || (call.op() == either && isPart(call.part(1), either, left))));
        }
    }

    /**
     * Moves an amount from one compartment to another. An empty side is outside the population.
     *
     * @param name under which it is counted
     */
    record Move(Optional<Name> name, Optional<Name> from, Optional<Name> to, Expr amount, Span at) implements Action {
        public Move(Optional<Name> from, Optional<Name> to, Expr amount, Span at) {
            this(Optional.empty(), from, to, amount, at);
        }

        @Override
        public List<Expr> expressions() {
            return Stream.<Expr>concat(Stream.concat(from.stream(), to.stream()), Stream.of(amount))
                    .toList();
        }
    }
}
