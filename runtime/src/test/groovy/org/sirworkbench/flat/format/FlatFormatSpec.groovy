package org.sirworkbench.flat.format

import java.time.LocalDate
import org.sirworkbench.Build
import org.sirworkbench.compile.Backend
import org.sirworkbench.compile.CompiledModel
import org.sirworkbench.diagnostic.Code
import org.sirworkbench.diagnostic.SirException
import org.sirworkbench.diagnostic.Span
import org.sirworkbench.expr.Curve
import org.sirworkbench.expr.Expr
import org.sirworkbench.expr.Fallback
import org.sirworkbench.expr.Index
import org.sirworkbench.expr.Op
import org.sirworkbench.expr.Randomness
import org.sirworkbench.flat.FlatModel
import org.sirworkbench.flat.FlatParts
import org.sirworkbench.model.Action
import org.sirworkbench.model.Flow
import org.sirworkbench.model.Intervention
import org.sirworkbench.model.Model
import org.sirworkbench.model.Scenario
import org.sirworkbench.ode.OdeRun
import org.sirworkbench.ode.OdeSystem
import org.sirworkbench.run.event.EventPlan
import org.sirworkbench.settings.SolverMethod
import org.sirworkbench.settings.SolverSettings
import org.sirworkbench.settings.StochasticSettings
import org.sirworkbench.time.TimeSpan
import spock.lang.Specification

import static org.sirworkbench.Sketch.builder
import static org.sirworkbench.Sketch.close
import static org.sirworkbench.Sketch.inputs

class FlatFormatSpec extends Specification {
    static final Span PLACE = new Span('données.sir', 3, 5, 2, 'flow S >> I, β*S // 感染 🦠')
    static final LocalDate START = LocalDate.of(2020, 2, 24)

    /** A value as nested lists of all its fields, for equals leaves out places, and compares curves by identity. */
    static Object fields(Object value) {
        switch (value) {
            case Record -> [value.class.name] + value.class.recordComponents.collect { fields(it.accessor.invoke(value)) }
            case Map -> value.collectEntries { key, part -> [fields(key), fields(part)] }
            case List -> value.collect { fields(it) }
            case Optional -> fields(value.stream().toList())
            case Curve -> [value.isLinear(), value.times().toList()*.toString(), value.values().toList()*.toString()]
            case Double -> value.toString()
            default -> value
        }
    }

    static FlatModel again(FlatModel flat) {
        FlatFormat.read(FlatFormat.write(flat))
    }

    static Expr.Schedule schedule(boolean linear, List times, List values) {
        new Expr.Schedule(linear, times.collect(Build.&e), values.collect(Build.&e), PLACE)
    }

    static Scenario withEverything() {
        def (s, i) = ['S', 'I'].collect { Expr.name(it, Index.over('âge')) }
        def (k, g) = ['β', 'γ'].collect { Expr.name(it) }
        def model = Model.builder('SIS').at(PLACE).strata(Expr.name('âge'), ['jeune', '老'])
                .flow(Flow.of(s, i, Build.product(k, s, new Expr.Sum('', '', Expr.name('I'), PLACE))).named('cas'))
                .flow(Flow.of(i, s, g.times(i)))
                .infected(Expr.name('I').placed(PLACE)).hosts(Expr.name('S'))
                .unforced(g, Expr.number(1)).diseaseFree(Expr.name('S'), Expr.number(0.5))
        def halve = [new Action.Change(k, Action.Operator.TIMES, Expr.number(0.5))]
        Scenario.of(model.build()).at(PLACE).time(new TimeSpan(1, 20, 0.5, Optional.of(START), PLACE))
                .param(k, schedule(true, [0, 5], [1, 2])).param(g, schedule(false, [0, 'end'], [1, 2])).param('end', 9)
                .initial('S', 9).initial('I', 1).normalize(PLACE).watch(Expr.name('cas'), [:])
                .intervention(new Intervention.During(new Expr.Text('2020-02-27', PLACE), Optional.of(Expr.name('end')), halve, PLACE))
                .intervention(new Intervention.Every(Expr.number(7), Optional.empty(),
                        [new Action.Move(Optional.of(i), Optional.of(s), i.div(Expr.number(2)), PLACE)], PLACE))
                .intervention(new Intervention.When(Build.op(Op.GT, 't', 15), halve, PLACE))
                .solver(SolverSettings.of(SolverMethod.DP54).withTolerances(1e-9, 1e-20))
                .build()
    }

    def 'a model with dates, schedules, groups, interventions and requirements reads back field for field'() {
        given:
        def flat = withEverything().flat()

        when:
        def read = again(flat)

        then:
        fields(read.parts()) == fields(flat.parts())
        read.setup().time().start().get() == START
        read.setup().at() == PLACE
        read.cellsOf('I')*.name() == ['I[jeune]', 'I[老]']
        [read.start().requirements(), read.periods(), read.events(), read.watched(), read.hints().unforced()].every()
    }

    def 'every kind of expression reads back'() {
        given:
        def one = Expr.number(1)
        def curve = new Curve(true, [1, 2] as double[], [3, 4] as double[])
        def kinds = [Expr.number(-0d), Expr.number(Double.NaN), FlatModel.TIME, Op.IF.of(one, one.negative(), one),
                     new Expr.External('k', curve, [FlatModel.TIME]), new Expr.External('or', Fallback.INSTANCE, [one, one]),
                     Expr.name('C', new Index.Running('age', -1), Index.label('75+')).placed(PLACE),
                     new Expr.Sum('j', 'age', one, PLACE), new Expr.Text('été', PLACE), new Expr.Grouped([b: one, a: one], true, PLACE),
                     schedule(true, [1, 2], [3, 4]), new Expr.Day(18_000.5, START, true), new Expr.Delay([one, one], PLACE),
                     new Expr.Variate(Randomness.NOISE, [one], PLACE)]
        def parts = builder('X >> none, X', 1, X: 1).chance(Optional.of(StochasticSettings.binomial(3, -1L << 40, 0.1))).build().flat().parts()
        def rates = parts.rates().with { new FlatParts.Rates(definitions(), derivatives(), flows(), counted(), kinds, tallies()) }

        when:
        def read = again(new FlatModel(parts.with { new FlatParts(symbols(), rates, start(), changes(), hints(), setup(), dynamics()) }))

        then:
        kinds*.getClass().toSet() == Expr.permittedSubclasses.toList().toSet()
        fields(read.watched()) == fields(kinds)
        read.setup().chance().get() == StochasticSettings.binomial(3, -1L << 40, 0.1)
    }

    def 'what is read back is solved with no scenario'() {
        given:
        def read = again(inputs('dX = -k*X; at 3: X *= 2', 4, k: schedule(true, [0, 2], [0, 1]), X: 1).flat())
        def system = new OdeSystem(new EventPlan(new CompiledModel(read, Backend.BYTECODE)))
        def path = OdeRun.start(system, read.setup().time(), read.started(read.defaults()), read.setup().solver())

        when:
        path.advanceTo(4)

        then:
        close(path.state(), [2 * Math.exp(-3)])
    }

    def 'a model that calls a function of the script is refused by its name'() {
        when:
        FlatFormat.write(inputs('dX = contact(X)', X: 1, contact: { it }).flat())

        then:
        def fault = thrown(SirException)
        fault.diagnostics()*.code() == [Code.FUNCTION_FAILED]
        fault.message.contains("'contact'")
    }
}
