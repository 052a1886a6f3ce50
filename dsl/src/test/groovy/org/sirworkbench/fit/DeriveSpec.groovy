package org.sirworkbench.fit

import org.sirworkbench.ScriptSpecification

class DeriveSpec extends ScriptSpecification {
    /** Two normal means, 10 and 20, each with a standard error of 1. */
    static final String TWO = '''model { arrivals = flow(none >> X, a); params a: 1, fixed: 3; initial X: 0 }
        def s = scenario { time 0..10; after(5) { a *= 2; fixed = 0 } }
        def rows = data(time: 1..4, y: [9, 11, 8, 12], z: [20]*4)
        '''
    static final String SEEN = 'observe y: normal(mean: arrivals, sd: 2), z: normal(mean: b, sd: 2)'
    static final double Z = 1.959964

    def 'the interval of #formula is its closed form'() {
        expect:
        near(numbers(TWO + """def f = fit(s, rows) { estimate a: 1..50, b: 1..50; $SEEN; derive first: a + b, g: $formula }
            [f.estimates.g, f.interval('g').lower, f.interval('g').upper].each { println it }"""), expected, 2e-4)

        where:
        formula                 | expected
        'b - a'                 | [10, 10 - Z * Math.sqrt(2), 10 + Z * Math.sqrt(2)]
        'first/2'               | [15, 15 - Z / Math.sqrt(2), 15 + Z / Math.sqrt(2)]
        'fixed/a'               | [0.3, 3 / (10 + Z), 3 / (10 - Z)]
        'exp(2*(a - 10))'       | [1, Math.exp(-2 * Z), Math.exp(2 * Z)]
        "total('arrivals') + 1" | [151, 151 - 15 * Z, 151 + 15 * Z]
        "value('X', 2)"         | [20, 20 - 2 * Z, 20 + 2 * Z]
        'b/a'                   | [2] + fieller(20, 10)
    }

    def 'an interval that the bounds cut short says so'() {
        when:
        def result = run(TWO + "println fit(s, rows) { estimate a: 9..50, b: 1..50; $SEEN; derive g: 1/a }.interval('g').upper")

        then:
        near(result.out.toDouble(), 1 / 9, 1e-4)
        result.err.contains('as far as its formula goes')
    }

    def 'R0 of a fitted model is a measure, unless the script has that name'() {
        expect:
        near(numbers(SIR + '''def own = { fit(scenario { }, data(time: [1], y: [0.5])) { estimate beta: 0.1..1; observe y: normal(mean: beta, sd: 0.1); derive g: r0 }.estimates.g }
            println own()
            r0 = 7
            println own()'''), [5, 7], 1e-4)
    }

    def 'in a posterior it has draws, and a row in the summary'() {
        when:
        def result = run(TWO + """def p = posterior(s, rows, seed: 1) { prior a: uniform(1, 50), b: uniform(1, 50); $SEEN; derive gap: b - last('X')/15, same: fixed }
            [p.mean('gap'), p.interval('gap').lower, p.quantile('gap', 0.975)].each { println it }
            summary p""")

        then:
        near(result.out.readLines().take(3)*.toDouble(), [10, 10 - Z * Math.sqrt(2), 10 + Z * Math.sqrt(2)], 0.02)
        result.out =~ /(?m)^\s*gap /
        result.err.empty
    }

    def 'it refuses #line'() {
        expect:
        refusal(TWO + "fit(s, rows) { estimate a: 1..50, b: 1..50; $SEEN; $line }").contains(message)

        where:
        line                  | message
        'derive g: X'         | 'changes during the run'
        'derive g: arrivals'  | "total('infections')"
        'derive b: 2*a'       | 'used twice'
        'derive g: aa'        | "nothing in this model is called 'aa'"
        "derive g: peak('Y')" | "nothing in this model is called 'Y'"
    }

    /** The ratios r at which (top - r bottom)² = Z² (1 + r²). */
    private static List<Double> fieller(double top, double bottom) {
        [-1, 1].collect { (top * bottom + it * Z * Math.sqrt(top * top + bottom * bottom - Z * Z)) / (bottom * bottom - Z * Z) }
    }
}
