package org.sirworkbench.flat.format;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Randomness;
import org.sirworkbench.flat.Dynamics;
import org.sirworkbench.flat.Dynamics.ErlangStay;
import org.sirworkbench.flat.Dynamics.FixedStay;
import org.sirworkbench.flat.Dynamics.Lag;
import org.sirworkbench.flat.Dynamics.RandomTerm;
import org.sirworkbench.flat.Dynamics.StayExit;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.Event.Assignment;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.FlatParts;
import org.sirworkbench.flat.FlatParts.Changes;
import org.sirworkbench.flat.FlatParts.Hints;
import org.sirworkbench.flat.FlatParts.Period;
import org.sirworkbench.flat.FlatParts.Rates;
import org.sirworkbench.flat.FlatParts.Setup;
import org.sirworkbench.flat.FlatParts.Start;
import org.sirworkbench.flat.FlatParts.Symbols;
import org.sirworkbench.flat.Group;
import org.sirworkbench.flat.Requirement;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.transfer.SettingsTransfer;

/** A flat model as bytes, for another process of the same build. It is no format to store work in. */
public final class FlatFormat extends SettingsTransfer {
    private FlatFormat(DataInput in, DataOutput out) {
        super(in, out);
    }

    /** Throws if the model calls a function of the script. */
    public static byte[] write(FlatModel flat) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new FlatFormat(null, new DataOutputStream(bytes)).parts(flat.parts());
        return bytes.toByteArray();
    }

    public static FlatModel read(byte[] bytes) {
        return new FlatModel(new FlatFormat(new DataInputStream(new ByteArrayInputStream(bytes)), null).parts(null));
    }

    private FlatParts parts(FlatParts value) {
        return new FlatParts(
                symbols(get(value, FlatParts::symbols)),
                rates(get(value, FlatParts::rates)),
                start(get(value, FlatParts::start)),
                changes(get(value, FlatParts::changes)),
                hints(get(value, FlatParts::hints)),
                setup(get(value, FlatParts::setup)),
                dynamics(get(value, FlatParts::dynamics)));
    }

    private Dynamics dynamics(Dynamics value) {
        return new Dynamics(
                list(get(value, Dynamics::next), this::cell),
                list(get(value, Dynamics::continuous), this::whole),
                list(get(value, Dynamics::random), this::random),
                optional(get(value, Dynamics::drawing), this::cell),
                list(get(value, Dynamics::lags), this::lag),
                list(get(value, Dynamics::fixedStays), this::fixedStay),
                list(get(value, Dynamics::erlangStays), this::erlangStay),
                list(get(value, Dynamics::invariants), this::requirement));
    }

    private RandomTerm random(RandomTerm value) {
        return new RandomTerm(
                cell(get(value, RandomTerm::cell)),
                choice(get(value, RandomTerm::kind), Randomness.values()),
                list(get(value, RandomTerm::arguments), this::expr),
                optional(get(value, RandomTerm::drawn), this::cell),
                span(get(value, RandomTerm::at)));
    }

    private Lag lag(Lag value) {
        return new Lag(
                cell(get(value, Lag::cell)),
                cell(get(value, Lag::source)),
                cell(get(value, Lag::length)),
                cell(get(value, Lag::before)),
                span(get(value, Lag::at)));
    }

    private FixedStay fixedStay(FixedStay value) {
        return new FixedStay(
                whole(get(value, FixedStay::compartment)),
                cell(get(value, FixedStay::length)),
                cell(get(value, FixedStay::leaving)),
                cell(get(value, FixedStay::inflow)),
                cell(get(value, FixedStay::hazard)),
                list(
                        get(value, FixedStay::exits),
                        exit -> new StayExit(whole(get(exit, StayExit::flow)), cell(get(exit, StayExit::share)))),
                span(get(value, FixedStay::at)));
    }

    private ErlangStay erlangStay(ErlangStay value) {
        return new ErlangStay(
                cell(get(value, ErlangStay::total)),
                list(get(value, ErlangStay::stages), this::whole),
                cell(get(value, ErlangStay::count)));
    }

    private Symbols symbols(Symbols value) {
        return new Symbols(
                list(get(value, Symbols::variables), this::variable),
                map(get(value, Symbols::named), this::string, cells -> list(cells, this::cell)),
                map(get(value, Symbols::columns), this::string, this::cell));
    }

    private Rates rates(Rates value) {
        return new Rates(
                list(get(value, Rates::definitions), this::assignment),
                list(get(value, Rates::derivatives), this::cell),
                list(get(value, Rates::flows), this::transition),
                list(get(value, Rates::counted), this::cell),
                list(get(value, Rates::watched), this::expr),
                list(get(value, Rates::tallies), this::cell));
    }

    private Start start(Start value) {
        return new Start(
                list(get(value, Start::program), this::assignment),
                list(get(value, Start::overrides), this::cell),
                list(get(value, Start::given), this::cell),
                optional(get(value, Start::normalized), this::span),
                optional(get(value, Start::implicitTotal), this::cell),
                list(get(value, Start::requirements), this::requirement));
    }

    private Changes changes(Changes value) {
        return new Changes(
                list(get(value, Changes::events), this::event),
                list(get(value, Changes::periods), this::period),
                list(get(value, Changes::times), this::cell),
                map(get(value, Changes::own), this::cell, this::cell),
                cell(get(value, Changes::acting)));
    }

    private Hints hints(Hints value) {
        return new Hints(
                list(get(value, Hints::compartments), this::string),
                list(get(value, Hints::infected), this::plainName),
                list(get(value, Hints::hosts), this::plainName),
                map(get(value, Hints::diseaseFree), this::whole, this::cell),
                map(get(value, Hints::unforced), this::cell, this::expr),
                span(get(value, Hints::at)));
    }

    private Setup setup(Setup value) {
        return new Setup(
                time(get(value, Setup::time)),
                solver(get(value, Setup::solver)),
                optional(get(value, Setup::chance), this::chance),
                span(get(value, Setup::at)));
    }

    private Variable variable(Variable value) {
        return new Variable(
                cell(get(value, Variable::slot)),
                choice(get(value, Variable::kind), Variable.Kind.values()),
                expr(get(value, Variable::origin)),
                list(get(value, Variable::groups), this::group),
                expr(get(value, Variable::formula)),
                span(get(value, Variable::at)));
    }

    private Group group(Group value) {
        return new Group(string(get(value, Group::dimension)), string(get(value, Group::label)));
    }

    private Assignment assignment(Assignment value) {
        return new Assignment(cell(get(value, Assignment::target)), expr(get(value, Assignment::value)));
    }

    private Transition transition(Transition value) {
        return new Transition(
                list(get(value, Transition::from), this::part),
                list(get(value, Transition::to), this::part),
                expr(get(value, Transition::rate)),
                optional(get(value, Transition::column), this::cell),
                flag(get(value, Transition::partial)),
                span(get(value, Transition::at)));
    }

    private Transition.Part part(Transition.Part value) {
        return new Transition.Part(
                whole(get(value, Transition.Part::compartment)), whole(get(value, Transition.Part::count)));
    }

    private Requirement requirement(Requirement value) {
        return new Requirement(
                expr(get(value, Requirement::condition)),
                diagnostic(get(value, Requirement::fault)),
                list(get(value, Requirement::shown), this::cell));
    }

    private Diagnostic diagnostic(Diagnostic value) {
        return new Diagnostic(
                choice(get(value, Diagnostic::severity), Diagnostic.Severity.values()),
                choice(get(value, Diagnostic::code), Code.values()),
                span(get(value, Diagnostic::at)),
                string(get(value, Diagnostic::message)),
                string(get(value, Diagnostic::remedy)),
                list(get(value, Diagnostic::others), this::note));
    }

    private Diagnostic.Note note(Diagnostic.Note value) {
        return new Diagnostic.Note(span(get(value, Diagnostic.Note::at)), string(get(value, Diagnostic.Note::message)));
    }

    private Event event(Event value) {
        return new Event(
                choice(get(value, Event::kind), Event.Timing.values()),
                list(get(value, Event::timing), this::expr),
                list(get(value, Event::lines), this::line),
                span(get(value, Event::at)));
    }

    private Event.Effect line(Event.Effect value) {
        return new Event.Effect(
                list(get(value, Event.Effect::assignments), this::assignment),
                list(get(value, Event.Effect::moves), this::transition),
                span(get(value, Event.Effect::at)));
    }

    private Period period(Period value) {
        return new Period(
                cell(get(value, Period::from)),
                optional(get(value, Period::to), this::cell),
                optional(get(value, Period::every), this::cell),
                span(get(value, Period::at)));
    }

    /** It has done its work by now, and is left behind. */
    @Override
    protected Optional<Expr> fallback(Optional<Expr> value) {
        return Optional.empty();
    }
}
