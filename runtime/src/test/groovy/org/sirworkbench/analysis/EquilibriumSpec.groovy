package org.sirworkbench.analysis

import java.util.function.DoubleUnaryOperator
import org.sirworkbench.diagnostic.Code
import org.sirworkbench.diagnostic.SirException
import spock.lang.Specification

import static org.sirworkbench.Sketch.close
import static org.sirworkbench.Sketch.run

class EquilibriumSpec extends Specification {
    static final String VITAL = 'S >> I, beta*S*I/1000; I >> R, 0.9*I; none >> S, 100; S >> none, 0.1*S; I >> none, 0.1*I; R >> none, 0.1*R'

    /** The points of the two nullclines, over a square. */
    static List<List<List<Double>>> points(Nullclines lines, double low, double high) {
        DoubleUnaryOperator axis = { double share -> low + share * (high - low) }
        lines.trace(axis, axis).collect { line -> [line[0] as List, line[1] as List].transpose().findAll { !it[0].naN } }
    }

    def 'SIR with births spirals in to its endemic state'() {
        when:
        def steady = run(VITAL, beta: 4, S: 999, I: 1, R: 0).equilibrium()

        then: 'the Jacobian has trace -0.4 and determinant 0.3'
        close(['S', 'I'].collect(steady.&value), [250, 75])
        steady.isEndemic() && steady.isStable()
        close(steady.eigenvalues().findAll { it.imaginary() }*.real(), [-0.2, -0.2])
        close(steady.period(), 2 * Math.PI / Math.sqrt(0.26))
    }

    def 'below the threshold it is free of disease, and has no period'() {
        given:
        def sir = run(VITAL, beta: 0.5, S: 900, I: 100, R: 0)
        def steady = sir.equilibrium()

        expect:
        close(['S', 'I'].collect(steady.&value), [1000, 0])
        close(sir.rc(), 0.5)
        !steady.isEndemic() && steady.isStable()

        when:
        steady.period()

        then:
        def fault = thrown(SirException)
        fault.diagnostics()*.code() == [Code.NO_EQUILIBRIUM]
    }

    def '#text rests at #state'() {
        when:
        def steady = run(start, text).equilibrium()

        then:
        steady.toString() == state
        close(steady.eigenvalues().collect { [it.real(), it.imaginary().abs()] }, eigenvalues)

        where:
        text                                     | start         | state                       | eigenvalues
        'S >> I, 4*S*I/100; I >> S, I'           | [S: 99, I: 1] | 'S = 25, I = 75 (stable)'   | [-3, 0]
        'dX = X*(2 - Y); dY = Y*(X - 8)'         | [X: 7, Y: 1]  | 'X = 8, Y = 2 (not stable)' | [0, 4, 0, 4]
        'dX = X*(X - 1)*(X - 3)'                 | [X: 3]        | 'X = 1 (stable)'            | [-2, 0]
        'dX = -2 - X'                            | [X: 0]        | 'X = -2 (stable)'           | [-1, 0]
        'A >> B, 2*A'                            | [A: 5, B: 1]  | 'A = 0, B = 6 (stable)'     | [-2, 0]
        'dX = 3 - X; dC = X'                     | [X: 1, C: 0]  | 'X = 3 (stable)'            | [-1, 0]
        'dX = X*(1 - X)*(X - 3)*(X - 5)'         | [X: 4]        | 'X = 5 (stable)'            | [-40, 0]
        'dX = -(X - 10)*(X - 500)*(X - 900)/1e5' | [X: 600]      | 'X = 900 (stable)'          | [-3.56, 0]
        'dX = X*(X - 2)'                         | [X: 2]        | 'X = 2 (not stable)'        | [2, 0]
        'dX = X*(1 - X); dC = X - X*X*X'         | [X: 1, C: 7]  | 'X = 1, C = 7 (stable)'     | [-1, 0]
    }

    def 'there is no equilibrium value of #name in #text'() {
        when:
        run(text, X: 1, C: 0).equilibrium().value(name)

        then:
        def fault = thrown(SirException)
        fault.diagnostics()*.code() == [Code.NO_EQUILIBRIUM]

        where:
        text                             | name
        'dX = 3 - X; dC = X'             | 'C'
        'dX = 1 + X*X/(1 + X*X); dC = X' | 'X'
        'dX = 1; dC = 1'                 | 'X'
    }

    def 'the nullclines of predator and prey are two straight lines'() {
        when:
        def lines = Nullclines.of(run('dX = X*(2 - Y); dY = Y*(X - 8)', X: 7, Y: 1), 'X', 'Y').get()
        def (ofX, ofY) = points(lines, 0, 10)

        then:
        !lines.isApproximate()
        close(ofX*.get(1), [2] * 128)
        close(ofY*.get(0), [8] * 128)
        close([ofX*.get(0).min(), ofX*.get(0).max()], [0.001, 9.999])
    }

    def 'a third compartment takes the rest of the population, and a fourth stands still'() {
        when:
        def lines = Nullclines.of(run('S >> E, 4*S*I/100; E >> I, 2*E; I >> R, I; R >> S, R', S: 99, E: 0, I: 1, R: 0), 'S', 'I').get()
        def ofS = points(lines, 10, 60)[0]

        then: 'E = 2SI/100 and R = 100 - S - E - I, to a small part of a cell of the grid'
        lines.isApproximate()
        ofS.size() > 50
        ofS.findAll { s, i -> Math.abs(100 - s - i - 0.06 * s * i) > 0.1 } == []
    }

    def 'only compartments have nullclines'() {
        expect:
        [['X', 'u'], ['u', 'X']].every { x, y -> Nullclines.of(run('u = 2*X; dX = -u', X: 1), x, y).empty }
    }

    def 'the endemic state of SIRS scales with a population of #size, and has the values of its definitions'() {
        when:
        def steady = run('force = 4*I/n; S >> I, force*S; I >> R, I; R >> S, R/2', 0.1, n: size, S: 0.99 * size, I: 0.01 * size, R: 0).equilibrium()

        then:
        close(['S', 'I', 'R'].collect { steady.value(it) / size }, [0.25, 0.25, 0.5], 1e-10)
        close(steady.value('force'), 1)
        close(steady.period(), 2 * Math.PI / Math.sqrt(1.5 - 0.75**2))

        where:
        size << [1e-9d, 1d, 1e12d]
    }

    def 'a centre is not made a spiral by rounding, in a unit of time of #unit'() {
        when:
        def steady = run('dX = k*X*(0.7 - 0.3*Y); dY = k*Y*(0.11*X - 0.9)', 1 / unit, k: unit, X: 7, Y: 1).equilibrium()

        then:
        steady.eigenvalues()*.real() == [0d, 0d]
        close(steady.period() * unit, 2 * Math.PI / Math.sqrt(0.63))

        where:
        unit << [1e-6d, 1e6d]
    }

    def 'nullclines take the parameters and cross zero, in pieces of two points'() {
        given:
        def lines = Nullclines.of(run('dY = X - k*Y; dX = k - X; dC = X', k: 2, X: 1, Y: 1, C: 0), 'X', 'Y').get()
        DoubleUnaryOperator axis = { double share -> 10 * share - 5 }

        when:
        def (ofX, ofY) = points(lines, -5, 5)

        then:
        close(ofX*.get(0), [2] * 128)
        close(ofY*.get(0), ofY.collect { 2 * it[1] })
        (lines.trace(axis, axis)[0][0] as List)*.isNaN() == [false, false, true] * 64
    }

    def 'others that depend on each other are settled together, and a constant keeps its value'() {
        when:
        def lines = Nullclines.of(run('dX = K*A - Y; dY = -Y; dA = B - A; dB = X - B; dK = 0', X: 1, Y: 1, A: 0, B: 0, K: 3), 'X', 'Y').get()
        def ofX = points(lines, -5, 5)[0]

        then:
        ofX.size() > 100
        close(ofX*.get(1), ofX.collect { 3 * it[0] }, 1e-6)
    }

    def 'in a closed SIRS the recovered are the rest, and the nullclines are exact'() {
        when:
        def lines = Nullclines.of(run('S >> I, 4*S*I/100; I >> R, I; R >> S, R', S: 89, I: 1, R: 10), 'S', 'I').get()

        then:
        !lines.isApproximate()
        close(points(lines, 0, 100)[1]*.get(0), [25] * 128)
        Nullclines.of(run(VITAL + '; R >> S, R', beta: 4, S: 89, I: 1, R: 10), 'S', 'I').get().isApproximate()
    }
}
