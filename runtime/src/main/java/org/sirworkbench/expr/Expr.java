package org.sirworkbench.expr;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;

/** An unchangeable expression tree. Two trees are equal when they read the same, wherever they were written. */
public sealed interface Expr {

    static Num number(double value) {
        return new Num(value);
    }

    static Name name(String name, Index... indices) {
        return new Name(name, List.of(indices), Span.NONE, Optional.empty());
    }

    default Expr plus(Expr other) {
        return Op.ADD.of(this, other);
    }

    default Expr minus(Expr other) {
        return Op.SUB.of(this, other);
    }

    default Expr times(Expr other) {
        return Op.MUL.of(this, other);
    }

    default Expr div(Expr other) {
        return Op.DIV.of(this, other);
    }

    default Expr negative() {
        return Op.NEG.of(this);
    }

    /** Hands this node to the visitor's method for its kind. */
    <R> R accept(ExprVisitor<R> visitor);

    /** The expressions directly inside this one. */
    default List<Expr> parts() {
        return List.of();
    }

    /** This expression with each of its {@link #parts()} replaced. */
    default Expr map(UnaryOperator<Expr> change) {
        return this;
    }

    /** Visits this expression and all inside it, outermost first. */
    default void walk(Consumer<Expr> visitor) {
        visitor.accept(this);
        if (!(this instanceof Slot || this instanceof Num)) {
            List<Expr> parts = parts();
            for (int i = 0; i < parts.size(); i++) {
                parts.get(i).walk(visitor);
            }
        }
    }

    /** Whether a function of the script is called in this, as opposed to a schedule. */
    default boolean callsScript() {
        boolean calls = this instanceof External call && !(call.function() instanceof Curve);
        List<Expr> parts = parts();
        for (int i = 0; !calls && i < parts.size(); i++) {
            calls = parts.get(i).callsScript();
        }
        return calls;
    }

    /** All nodes of one kind, in reading order. */
    default <E extends Expr> List<E> find(Class<E> kind) {
        List<E> found = new ArrayList<>();
        walk(node -> {
            if (kind.isInstance(node)) {
                found.add(kind.cast(node));
            }
        });
        return found;
    }

    private static List<Expr> mapAll(List<Expr> parts, UnaryOperator<Expr> change) {
        Expr[] changed = new Expr[parts.size()];
        Arrays.setAll(changed, i -> change.apply(parts.get(i)));
        return List.of(changed);
    }

    /** A number. */
    record Num(double value) implements Expr {
        public static final Num ZERO = new Num(0);
        public static final Num ONE = new Num(1);

        @Override
        public <R> R accept(ExprVisitor<R> visitor) {
            return visitor.number(this);
        }
    }

    /**
     * A compartment, definition, parameter, index or {@code t}.
     *
     * @param fallback the value of the script variable of this name, copied when the line ran
     */
    record Name(String name, List<Index> indices, Span at, Optional<Expr> fallback) implements Expr {
        public Name {
            indices = List.copyOf(indices);
        }

        public Name placed(Span place) {
            return new Name(name, indices, place, fallback);
        }

        public Name renamed(String other) {
            return new Name(other, indices, at, Optional.empty());
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Name that && name.equals(that.name) && indices.equals(that.indices);
        }

        @Override
        public int hashCode() {
            return 31 * name.hashCode() + indices.hashCode();
        }

        @Override
        public <R> R accept(ExprVisitor<R> visitor) {
            return visitor.name(this);
        }
    }

    /** An operator or built-in function with its arguments. */
    record Call(Op op, List<Expr> parts) implements Expr {
        public Call {
            parts = List.copyOf(parts);
            if (op.arity() >= 0 && parts.size() != op.arity()) {
                throw new IllegalArgumentException(op.symbol() + " takes " + op.arity() + " arguments");
            }
        }

        public Expr part(int position) {
            return parts.get(position);
        }

        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Call(op, mapAll(parts, change));
        }

        @Override
        public <R> R accept(ExprVisitor<R> visitor) {
            return visitor.call(this);
        }
    }

    /** A call to a function from outside the equations. */
    record External(String name, NumericFunction function, List<Expr> parts) implements Expr {
        public External {
            parts = List.copyOf(parts);
        }

        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new External(name, function, mapAll(parts, change));
        }

        @Override
        public <R> R accept(ExprVisitor<R> visitor) {
            return visitor.external(this);
        }
    }

    /** {@code sum(index in dimension) { body }}. With both empty it is {@code sum(body)}, over all groups. */
    record Sum(String index, String dimension, Expr body, Span at) implements Expr {
        @Override
        public List<Expr> parts() {
            return List.of(body);
        }

        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Sum(index, dimension, change.apply(body), at);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Sum that
                    && index.equals(that.index)
                    && dimension.equals(that.dimension)
                    && body.equals(that.body);
        }

        @Override
        public int hashCode() {
            return Objects.hash(index, dimension, body);
        }

        @Override
        public <R> R accept(ExprVisitor<R> visitor) {
            return visitor.sum(this);
        }
    }

    /** Quoted text: a date such as '2020-03-09', which stands for a time, or a label compared with an index. */
    record Text(String text, Span at) implements Expr {
        @Override
        public <R> R accept(ExprVisitor<R> visitor) {
            return visitor.text(this);
        }
    }

    /**
     * One value for each label: a vector, or a matrix when the values are themselves grouped.
     *
     * @param whole whether it must have every label even as a starting value, as one read from a file must
     */
    record Grouped(Map<String, Expr> values, boolean whole, Span at) implements Expr {
        /** The key of the value for the groups that are not named, unless a group is called that. */
        public static final String DEFAULT = "default";

        public Grouped {
            values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
        }

        @Override
        public List<Expr> parts() {
            return List.copyOf(values.values());
        }

        @Override
        public Expr map(UnaryOperator<Expr> change) {
            Map<String, Expr> changed = new LinkedHashMap<>();
            values.forEach((label, value) -> changed.put(label, change.apply(value)));
            return new Grouped(changed, whole, at);
        }

        @Override
        public <R> R accept(ExprVisitor<R> visitor) {
            return visitor.grouped(this);
        }
    }

    /** A value that follows time in steps or straight lines. The first and last values hold outside it. */
    record Schedule(boolean linear, List<Expr> times, List<Expr> values, Span at) implements Expr {
        public Schedule {
            times = List.copyOf(times);
            values = List.copyOf(values);
        }

        @Override
        public List<Expr> parts() {
            return Stream.concat(times.stream(), values.stream()).toList();
        }

        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Schedule(linear, mapAll(times, change), mapAll(values, change), at);
        }

        @Override
        public <R> R accept(ExprVisitor<R> visitor) {
            return visitor.schedule(this);
        }
    }

    /**
     * A date from a table of data, which stands for a time.
     *
     * @param sinceEpoch days since 1970
     * @param origin the date of time 0, unless it is not {@code fixed} and the scenario has one of its own
     */
    record Day(double sinceEpoch, LocalDate origin, boolean fixed) implements Expr {
        @Override
        public <R> R accept(ExprVisitor<R> visitor) {
            return visitor.day(this);
        }
    }

    /**
     * {@code delay(value, lag, before: …)}: what a formula was some time ago.
     *
     * @param parts the formula, the lag and, if it is given, the formula before the start
     */
    record Delay(List<Expr> parts, Span at) implements Expr {
        public Delay {
            parts = List.copyOf(parts);
        }

        public Expr value() {
            return parts.get(0);
        }

        public Expr lag() {
            return parts.get(1);
        }

        public Optional<Expr> before() {
            return parts.stream().skip(2).findFirst();
        }

        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Delay(mapAll(parts, change), at);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Delay that && parts.equals(that.parts);
        }

        @Override
        public int hashCode() {
            return parts.hashCode();
        }

        @Override
        public <R> R accept(ExprVisitor<R> visitor) {
            return visitor.delay(this);
        }
    }

    /** A random term. Two that are written in different places are independent, and so not equal. */
    record Variate(Randomness kind, List<Expr> parts, Span at) implements Expr {
        public Variate {
            parts = List.copyOf(parts);
        }

        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Variate(kind, mapAll(parts, change), at);
        }

        @Override
        public <R> R accept(ExprVisitor<R> visitor) {
            return visitor.variate(this);
        }
    }

    /** A resolved name: one cell of the array that compiled code works on. */
    record Slot(int index, String name) implements Expr {
        @Override
        public <R> R accept(ExprVisitor<R> visitor) {
            return visitor.slot(this);
        }
    }
}
