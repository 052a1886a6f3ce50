package org.sirworkbench.compile

import org.sirworkbench.Build
import org.sirworkbench.analysis.Inputs
import org.sirworkbench.expr.Expr
import org.sirworkbench.expr.Op
import org.sirworkbench.flat.Event
import org.sirworkbench.flat.FlatModel
import spock.lang.Specification

import static org.sirworkbench.Sketch.close
import static org.sirworkbench.Sketch.formula
import static org.sirworkbench.Sketch.inputs

class BackendSpec extends Specification {
    static final Inputs MODEL = inputs('dX = -a*X; dY = X', a: 2, X: 1, Y: 0)
    static final FlatModel FLAT = MODEL.flat()
    static final List<Backend> BOTH = [Backend.BYTECODE, Backend.TREE_WALKER]

    static double[] outputs(Backend backend, List<Expr> formulas, double t, double x, double y) {
        def frame = new CompiledModel(FLAT, backend).routine(formulas).frame()
        frame.enter(MODEL.started(), 0)
        frame.run(t, [x, y] as double[])
        new double[formulas.size()].tap { frame.outputs(it) }
    }

    def 'bytecode gives every operator as the tree walker does, with NaN too'() {
        given:
        def parts = ['X', 'Y', 't'].collect { formula(FLAT, it) }
        def formulas = Op.values().collect { new Expr.Call(it, parts.take(it.arity() < 0 ? 3 : it.arity())) }

        expect:
        [[0, 0.5, -2.5, Double.NaN], [0, 0.5, 3, Double.NaN]].combinations().every { x, y ->
            Arrays.equals(outputs(Backend.BYTECODE, formulas, 7, x, y), outputs(Backend.TREE_WALKER, formulas, 7, x, y))
        }
    }

    def 'both give the values worked out by hand'() {
        given:
        def functions = [f: { x, y -> x - y }, g: { x -> 10 * x }]
        def formulas = ['X**2', 'X**3', 'a*a*t', 'if(X > Y, X, Y)', 'f(X, g(Y))', '1 + total(X, Y, a)', 'exp(a - 2)']
                .collect { formula(functions, FLAT, it) }

        expect:
        BOTH.every { close(outputs(it, formulas, 5, 3, 4), [9, 27, 20, 4, -37, 10, 1]) }
    }

    def 'a function of the script fails only where an output rests on it'() {
        given:
        def functions = [root: { x -> x < 0 ? { throw new IllegalStateException('negative') }() : Math.sqrt(x) }]
        def lenient = MODEL.compiled().routine([formula(functions, FLAT, 'root(X)')]).lenientFrame()
        lenient.run(0, [-1, 0] as double[])

        expect:
        outputs(backend, [formula(functions, FLAT, 'if(X > 0, root(X), 7)')], 0, -1, 0) == [7d] as double[]
        lenient.output(0).naN

        when:
        outputs(backend, [formula(functions, FLAT, 'X'), formula(functions, FLAT, 'root(X)')], 0, -1, 0)

        then:
        thrown(IllegalStateException)

        where:
        backend << BOTH
    }

    def 'a large model is looped where its statements are alike, and split where they are not'() {
        given: 'squares of 1 to n; their sum, from cell to cell; their sum at once; and the sum of 1 to i, each of its own shape'
        int n = 120
        Closure<Expr> cell = { int i -> new Expr.Slot(i, "c$i") }
        def lines = (1..n).collect { new Event.Assignment(cell(n + it), cell(it).times(cell(it))) }
        lines += (1..n).collect { new Event.Assignment(cell(2 * n + it), cell(n + it).plus(cell(it == 1 ? 0 : 2 * n + it - 1))) }
        lines << new Event.Assignment(cell(40_000), new Expr.Call(Op.TOTAL, (1..n).collect { cell(n + it) }))
        lines << new Event.Assignment(cell(40_001), cell(40_000).minus(cell(1)))
        lines += (1..30).collect { i -> new Event.Assignment(cell(3 * n + i), (1..i).collect(cell).inject { a, b -> a.plus(b) }) }
        def cells = new double[40_002]
        (1..n).each { cells[it] = it }
        cells[40_000] = 99

        when:
        Backend.BYTECODE.kernel(lines).run(cells)

        then:
        (1..n).every { cells[2 * n + it] == it * (it + 1) * (2 * it + 1) / 6 }
        cells[40_001] == n * (n + 1) * (2 * n + 1) / 6 - 1
        (1..30).every { cells[3 * n + it] == it * (it + 1) / 2 }
    }

    def 'a routine between stops holds a switch as it was on entry, and a plain one does not'() {
        given:
        def gate = [formula(FLAT, 'X*(t < 5)')]
        def frames = [MODEL.compiled().betweenStops(gate), MODEL.compiled().routine(gate)]*.frame()

        when:
        frames*.enter(MODEL.started(), entered)
        frames*.run(6, [3, 0] as double[])

        then:
        frames*.output(0) == [held, 0d]

        where:
        entered | held
        4d      | 3d
        5d      | 0d
    }

    def 'routines are shared, and the oldest are let go'() {
        given:
        def compiled = new CompiledModel(FLAT, Backend.TREE_WALKER)
        def first = compiled.routine([Expr.number(0)])

        expect:
        compiled.routine([Expr.number(0)]).is(first)

        when:
        (1..100).each { compiled.routine([Expr.number(it)]) }

        then:
        !compiled.routine([Expr.number(0)]).is(first)
    }

    def 'the compiled start works out starting values from parameters'() {
        given:
        def model = inputs('dX = -a*X', a: 3, X: Build.product('a', 'a'))
        def frame = model.compiled().start().frame()

        when:
        frame.enter(model.cells(), 0)
        frame.run()

        then:
        frame.cells()[1] == 9
    }

    def 'the linearisation follows the chain rule through definitions, by time and by each compartment'() {
        given:
        def model = inputs('u = X*Y; v = u*u + t*X; dX = a*v; dY = total(X, u, Y*Y)', a: 2, X: 1, Y: 1)
        def jacobian = new Linearisation(model.compiled(), model.flat().derivatives(), { false }).point()
        jacobian.frame().enter(model.started(), 0)
        jacobian.frame().run(5, [2, 3] as double[])

        expect: 'dX = 2(X²Y² + tX) and dY = X + XY + Y²'
        (0..2).collect { cell -> new double[2].tap { jacobian.column(cell, it) } as List } == [[4d, 0d], [82d, 4d], [48d, 8d]]
    }

    def 'statements that would not fit in one method of the JVM are split among several'() {
        given:
        Expr x = new Expr.Slot(0, 'x')
        def lines = (1..2500).collect { new Event.Assignment(new Expr.Slot(it, 'y'), Build.product(x, x, x, x, it)) }
        def cells = new double[2501]
        cells[0] = 2

        when:
        Backend.BYTECODE.kernel(lines).run(cells)

        then:
        (1..2500).every { cells[it] == 16 * it }
    }
}
