package org.sirworkbench.transfer;

import java.io.DataInput;
import java.io.DataOutput;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Curve;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Day;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Schedule;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Expr.Sum;
import org.sirworkbench.expr.Expr.Text;
import org.sirworkbench.expr.ExprVisitor;
import org.sirworkbench.expr.Fallback;
import org.sirworkbench.expr.Index;
import org.sirworkbench.expr.NumericFunction;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Randomness;

/** Moves expressions, and the places that they come from. */
public abstract class ExprTransfer extends Transfer implements ExprVisitor<Expr> {
    protected ExprTransfer(DataInput in, DataOutput out) {
        super(in, out);
    }

    protected final Expr expr(Expr value) {
        if (value != null) {
            return value.accept(this);
        }
        return switch (whole(null)) {
            case 0 -> number(null);
            case 1 -> slot(null);
            case 2 -> call(null);
            case 3 -> external(null);
            case 4 -> name(null);
            case 5 -> sum(null);
            case 6 -> text(null);
            case 7 -> grouped(null);
            case 8 -> schedule(null);
            case 9 -> day(null);
            case 10 -> delay(null);
            case 11 -> variate(null);
            default -> throw new IllegalArgumentException("this is not a flat model");
        };
    }

    @Override
    public Expr number(Num value) {
        kind(value, 0);
        return new Num(real(get(value, Num::value)));
    }

    @Override
    public Expr slot(Slot value) {
        kind(value, 1);
        return cell(value);
    }

    @Override
    public Expr call(Call value) {
        kind(value, 2);
        return new Call(choice(get(value, Call::op), Op.values()), list(get(value, Call::parts), this::expr));
    }

    @Override
    public Expr external(External value) {
        kind(value, 3);
        return new External(
                string(get(value, External::name)),
                function(get(value, External::function), get(value, External::name)),
                list(get(value, External::parts), this::expr));
    }

    @Override
    public Expr name(Name value) {
        kind(value, 4);
        return plainName(value);
    }

    @Override
    public Expr sum(Sum value) {
        kind(value, 5);
        return new Sum(
                string(get(value, Sum::index)),
                string(get(value, Sum::dimension)),
                expr(get(value, Sum::body)),
                span(get(value, Sum::at)));
    }

    @Override
    public Expr text(Text value) {
        kind(value, 6);
        return new Text(string(get(value, Text::text)), span(get(value, Text::at)));
    }

    @Override
    public Expr grouped(Grouped value) {
        kind(value, 7);
        return new Grouped(
                map(get(value, Grouped::values), this::string, this::expr),
                flag(get(value, Grouped::whole)),
                span(get(value, Grouped::at)));
    }

    @Override
    public Expr schedule(Schedule value) {
        kind(value, 8);
        return new Schedule(
                flag(get(value, Schedule::linear)),
                list(get(value, Schedule::times), this::expr),
                list(get(value, Schedule::values), this::expr),
                span(get(value, Schedule::at)));
    }

    @Override
    public Expr day(Day value) {
        kind(value, 9);
        return new Day(real(get(value, Day::sinceEpoch)), date(get(value, Day::origin)), flag(get(value, Day::fixed)));
    }

    @Override
    public Expr delay(Expr.Delay value) {
        kind(value, 10);
        return new Expr.Delay(list(get(value, Expr.Delay::parts), this::expr), span(get(value, Expr.Delay::at)));
    }

    @Override
    public Expr variate(Expr.Variate value) {
        kind(value, 11);
        return new Expr.Variate(
                choice(get(value, Expr.Variate::kind), Randomness.values()),
                list(get(value, Expr.Variate::parts), this::expr),
                span(get(value, Expr.Variate::at)));
    }

    protected final Slot cell(Slot value) {
        return shared(value, first -> new Slot(whole(get(first, Slot::index)), string(get(first, Slot::name))));
    }

    protected final Name plainName(Name value) {
        return new Name(
                string(get(value, Name::name)),
                list(get(value, Name::indices), this::index),
                span(get(value, Name::at)),
                fallback(get(value, Name::fallback)));
    }

    /** The value that a name has as a variable of the script. */
    protected Optional<Expr> fallback(Optional<Expr> value) {
        return optional(value, this::expr);
    }

    protected Span span(Span value) {
        return shared(
                value,
                first -> new Span(
                        string(get(first, Span::file)),
                        whole(get(first, Span::line)),
                        whole(get(first, Span::column)),
                        whole(get(first, Span::length)),
                        string(get(first, Span::excerpt))));
    }

    protected final LocalDate date(LocalDate value) {
        return LocalDate.ofEpochDay(bits(get(value, LocalDate::toEpochDay)));
    }

    /** When reading, the kind has been read already. */
    private void kind(Expr value, int number) {
        if (value != null) {
            whole(number);
        }
    }

    private Index index(Index value) {
        return flag(get(value, Index.Label.class::isInstance))
                ? Index.label(string(get((Index.Label) value, Index.Label::label)))
                : new Index.Running(
                        string(get((Index.Running) value, Index.Running::name)),
                        whole(get((Index.Running) value, Index.Running::offset)));
    }

    private NumericFunction function(NumericFunction value, String name) {
        if (flag(get(value, Fallback.INSTANCE::equals))) {
            return Fallback.INSTANCE;
        } else if (value != null && !(value instanceof Curve)) {
            throw new SirException(
                    Code.FUNCTION_FAILED,
                    "this model calls the script's function '" + name
                            + "', which is Groovy code and cannot run outside this program",
                    "write the function's formula in the model");
        }
        return shared(
                (Curve) value,
                curve -> new Curve(
                        flag(get(curve, Curve::isLinear)),
                        reals(get(curve, Curve::times)),
                        reals(get(curve, Curve::values))));
    }

    protected final double[] reals(double[] value) {
        return list(get(value, all -> Arrays.stream(all).boxed().toList()), this::real).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }
}
