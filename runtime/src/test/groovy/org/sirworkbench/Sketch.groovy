package org.sirworkbench

import groovy.transform.CompileStatic
import java.util.function.DoubleFunction
import org.sirworkbench.analysis.Inputs
import org.sirworkbench.analysis.Simulation
import org.sirworkbench.diagnostic.Span
import org.sirworkbench.expr.Expr
import org.sirworkbench.expr.NumericFunction
import org.sirworkbench.expr.Op
import org.sirworkbench.flat.FlatModel
import org.sirworkbench.model.Action
import org.sirworkbench.model.Flow
import org.sirworkbench.model.Intervention
import org.sirworkbench.model.Model
import org.sirworkbench.model.ModelBuilder
import org.sirworkbench.model.Scenario
import org.sirworkbench.model.ScenarioBuilder
import org.sirworkbench.run.Segment
import org.sirworkbench.run.Step

/**
 * A scenario from a few lines of text, with no script to compile. Lines end at ';' and read "dX = …", "y = …",
 * "name: A >> B, rate" or "when X > 1: k *= 2 & A >> B, amount", and likewise with at, every and after. A choice is
 * if(c, a, b). Of the values, one with a capital is a starting value, and a closure is a function of the script.
 */
@CompileStatic
class Sketch {
    private static final Map<String, Op> BINARY = Op.values().findAll { it.arity() == 2 && !it.isFunction() }
            .collectEntries { [it.symbol(), it] }

    private final List<String> tokens
    private final Map<String, ?> values

    private Sketch(String text, Map<String, ?> values) {
        tokens = text.findAll(/\d+\.?\d*(?:e-?\d+)?|\w+|\*\*|[<>=!]=|&&|\|\||\S/)
        this.values = values
    }

    static ScenarioBuilder builder(Map<String, ?> values, String text, double end) {
        ModelBuilder model = Model.builder('')
        List<Intervention> changes = []
        for (String line : text.split(';')*.trim()) {
            if (line ==~ /(at|every|when|after) .*/) {
                changes << intervention(line, values)
            } else {
                add(model, line, values)
            }
        }
        values.each { name, value ->
            if (!(value instanceof Closure)) {
                name ==~ /[A-Z].*/ ? model.initial(Expr.name(name), Build.e(value)) : model.param(Expr.name(name), Build.e(value))
            }
        }
        ScenarioBuilder scenario = Scenario.of(model.build()).time(0, end)
        changes.each { scenario.intervention(it) }
        scenario
    }

    static Inputs inputs(Map<String, ?> values, String text, double end = 10) {
        Inputs.of(builder(values, text, end).build())
    }

    static Simulation run(Map<String, ?> values, String text, double end = 10) {
        Simulation.of(inputs(values, text, end))
    }

    /** A formula over the cells of a flat model. */
    static Expr formula(Map<String, ?> functions = [:], FlatModel flat, String text) {
        resolved(parse(text, functions), flat)
    }

    /** One step, in a segment of its own, along a curve that the test knows. */
    static Step step(Inputs inputs, double from, double to, Closure<List> curve) {
        DoubleFunction<double[]> state = { double t -> curve(t) as double[] } as DoubleFunction<double[]>
        new Step(new Segment(inputs.started(), from, to), from, to, state.apply(to), state, Step.Shape.SMOOTH)
    }

    /** To within a share of each expected value, or of 1 if that is larger. */
    static boolean close(actual, expected, double tolerance = 1e-8) {
        List<Number> ours = [actual].flatten() as List<Number>
        List<Number> theirs = [expected].flatten() as List<Number>
        ours.size() == theirs.size() && ours.indices.every { int i ->
            Math.abs(ours[i].doubleValue() - theirs[i].doubleValue()) <= tolerance * Math.max(1d, Math.abs(theirs[i].doubleValue()))
        }
    }

    private static Expr resolved(Expr expr, FlatModel flat) {
        if (expr instanceof Expr.Name) {
            return expr.name() == 't' ? FlatModel.TIME : flat.column(expr.name())
        }
        expr.map { Expr part -> resolved(part, flat) }
    }

    private static void add(ModelBuilder model, String line, Map<String, ?> values) {
        if (line.contains('>>')) {
            String[] parts = line.replaceFirst(/^\w+: /, '').split(/ >> |, /, 3)
            List<List<Flow.Party>> sides = [parts[0], parts[1]].collect { side(it).stream().map { new Flow.Party(1, it) }.toList() }
            Flow flow = new Flow(Optional.empty(), sides[0], sides[1], parse(parts[2], values), Span.NONE)
            model.flow(line.contains(':') ? flow.named(line.takeBefore(':')) : flow)
        } else if (line ==~ /d[A-Z].*/) {
            model.derivative(Expr.name(line.takeBefore(' = ').drop(1)), parse(line.takeAfter(' = '), values))
        } else {
            model.define(Expr.name(line.takeBefore(' = ')), parse(line.takeAfter(' = '), values))
        }
    }

    private static Intervention intervention(String line, Map<String, ?> values) {
        Expr timing = parse(line.takeBefore(':').takeAfter(' '), values)
        List<Action> actions = line.takeAfter(': ').split(' & ').collect { action(it, values) }
        switch (line.takeBefore(' ')) {
            case 'at' -> new Intervention.At(timing, actions, Span.NONE)
            case 'when' -> new Intervention.When(timing, actions, Span.NONE)
            case 'every' -> new Intervention.Every(timing, Optional.empty(), actions, Span.NONE)
            default -> new Intervention.During(timing, Optional.empty(), actions, Span.NONE)
        }
    }

    private static Action action(String text, Map<String, ?> values) {
        String[] parts = text.split(text.contains('>>') ? / >> |, / : ' ', 3)
        Expr value = parse(parts[2], values)
        text.contains('>>') ? new Action.Move(side(parts[0]), side(parts[1]), value, Span.NONE)
                : new Action.Change(Expr.name(parts[0]), Action.Operator.values().find { it.symbol() == parts[1] }, value)
    }

    private static Optional<Expr.Name> side(String name) {
        Optional.ofNullable(name == 'none' ? null : Expr.name(name))
    }

    private static Expr parse(String text, Map<String, ?> values) {
        new Sketch(text, values).above(0)
    }

    private Expr above(int precedence) {
        Expr left = atom()
        while (tokens && BINARY[tokens[0]] && BINARY[tokens[0]].precedence() > precedence) {
            Op op = BINARY[tokens.pop()]
            left = op.of(left, above(op.precedence()))
        }
        left
    }

    private Expr atom() {
        String token = tokens.pop()
        if (token in ['-', '!']) {
            return (token == '-' ? Op.NEG : Op.NOT).of(above(Op.NEG.precedence()))
        } else if (token != '(' && !(tokens[0] == '(' && tokens.pop())) {
            return token.isDouble() ? Expr.number(token.toDouble()) : Expr.name(token)
        }
        List<Expr> parts = [above(0)]
        while (tokens.pop() == ',') {
            parts << above(0)
        }
        if (values[token] instanceof Closure) {
            Closure function = (Closure) values[token]
            return new Expr.External(token, { double[] x -> function.invokeMethod('call', x.toList().toArray()) as double } as NumericFunction, parts)
        }
        token == '(' ? parts[0] : new Expr.Call(Op.valueOf(token.toUpperCase(Locale.ROOT)), parts)
    }
}
