package org.sirworkbench.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;

/** A change to a scenario at a time, over a period, or on a condition. */
public sealed interface Intervention {
    List<Action> actions();

    Span at();

    /** The times or the condition. */
    List<Expr> timing();

    /**
     * Holds for {@code from <= t < to}; with no end it is {@code after}.
     *
     * @param every if present, the period comes again at this spacing
     */
    record During(Expr from, Optional<Expr> to, Optional<Expr> every, List<Action> actions, Span at)
            implements Intervention {
        public During {
            actions = List.copyOf(actions);
            if (every.isPresent() && to.isEmpty()) {
                throw new IllegalArgumentException("only a period with an end can repeat");
            }
        }

        public During(Expr from, Optional<Expr> to, List<Action> actions, Span at) {
            this(from, to, Optional.empty(), actions, at);
        }

        @Override
        public List<Expr> timing() {
            return Stream.of(Optional.of(from), to, every)
                    .flatMap(Optional::stream)
                    .toList();
        }
    }

    /** Happens once. */
    record At(Expr time, List<Action> actions, Span at) implements Intervention {
        public At {
            actions = List.copyOf(actions);
        }

        @Override
        public List<Expr> timing() {
            return List.of(time);
        }
    }

    /** Happens each period, first at {@code from} or else one period after the start. */
    record Every(Expr period, Optional<Expr> from, List<Action> actions, Span at) implements Intervention {
        public Every {
            actions = List.copyOf(actions);
        }

        @Override
        public List<Expr> timing() {
            return Stream.concat(Stream.of(period), from.stream()).toList();
        }
    }

    /**
     * Happens each time the condition turns true, and at the start if it holds there. With a free index, each group has
     * its own.
     */
    record When(Expr condition, List<Action> actions, Span at) implements Intervention {
        public When {
            actions = List.copyOf(actions);
        }

        @Override
        public List<Expr> timing() {
            return List.of(condition);
        }
    }
}
