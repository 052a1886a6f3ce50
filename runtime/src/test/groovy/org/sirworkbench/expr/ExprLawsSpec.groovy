package org.sirworkbench.expr

import static org.sirworkbench.Build.equations

import org.sirworkbench.analysis.Inputs
import spock.lang.Specification

/** Laws that hold for every expression, tried on seeded random ones. */
class ExprLawsSpec extends Specification {
    static final X = new Expr.Slot(1, 'X')
    static final SMOOTH = Op.values().findAll { it != Op.TOTAL && it != Op.MOD && it != Op.IF && !it.discrete }

    static Expr random(Random random, List<Op> ops, int depth) {
        if (depth == 0 || random.nextInt(8) == 0) {
            return random.nextBoolean() ? X : Expr.number(random.nextInt(40) / 10d - 1)
        }
        def op = ops[random.nextInt(ops.size())]
        new Expr.Call(op, (1..(op.arity() < 0 ? 10 : op.arity())).collect { ExprLawsSpec.random(random, ops, depth - 1) })
    }

    static double at(Expr expr, double x) {
        Evaluator.value(expr, [0, x] as double[])
    }

    def 'symbolic and numeric derivatives agree'() {
        given:
        def random = new Random(1)
        def cases = (1..2000).collect { [ExprLawsSpec.random(random, SMOOTH, 3), 0.2 + random.nextDouble()] }.collect { expr, x ->
            def slope = { h -> (at(expr, x + h) - at(expr, x - h)) / (2 * h) }
            [expr: expr, fine: slope(1e-6d), coarse: slope(1e-5d), symbolic: at(new Derivative({ it == X ? Expr.Num.ONE : Expr.Num.ZERO }, { false }).of(expr), x)]
        }.findAll { Double.isFinite(it.symbolic) && Math.abs(it.fine - it.coarse) < 1e-7 * (1 + Math.abs(it.fine)) }

        expect:
        cases.size() > 1000
        cases.findAll { Math.abs(it.symbolic - it.fine) > 1e-5 * (1 + Math.abs(it.fine)) } == []
    }

    def 'compiled code gives what the tree gives'() {
        given:
        def random = new Random(2)
        def scenario = equations([X: 1], [X: 1], 1)
        def expressions = (1..400).collect { ExprLawsSpec.random(random, Op.values() as List, 4) }
        def frame = Inputs.of(scenario).compiled().routine(expressions).frame()
        frame.enter(Inputs.of(scenario).started(), 0)
        frame.run(0, [0.7] as double[])

        expect:
        expressions.indices.findAll { def (ours, theirs) = [frame.output(it), at(expressions[it], 0.7)]; ours != theirs && !(Math.abs(ours - theirs) <= 1e-12 * Math.abs(theirs)) } == []
    }

    def 'an interval holds every value of its expression'() {
        given:
        def random = new Random(3)
        def misses = (1..3000).findResults {
            def expr = ExprLawsSpec.random(random, Op.values() as List, 3)
            double low = 4 * random.nextDouble() - 2
            double high = low + random.nextDouble()
            def bounds = Interval.of(expr) { new Interval(low, high) }
            double value = at(expr, low + random.nextDouble() * (high - low))
            value.isNaN() || (bounds.low() - 1e-12 <= value && value <= bounds.high() + 1e-12) ? null : Printer.print(expr)
        }

        expect:
        misses == []
    }
}
