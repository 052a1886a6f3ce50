package org.sirworkbench.flat.lower

import org.sirworkbench.ScriptSpecification

/** Triggers for each group, diagonals, totals over a dimension, rings and defaults. */
class GroupWordsSpec extends ScriptSpecification {
    static final String TOWNS = '''model { strata town: ['a', 'b']; dX[town] = speed[town]; dActed = 0; params speed: [a: 1, b: 2]; initial X: 0; time 0..20 }
'''
    static final String GRID = '''model {
    strata age: ['young', 'old'], region: ['north', 'south']
    left = flow(S[age, region] >> R[age, region], k*S[age, region])
    share[age, region] = S[age, region]/S[age]
    north = S['north']; young = S[young]; gone = left[young]; both = sum(S[age]); mixed = sum(left[age]) + sum(left[region])
    params k: 0.1
    initial S: [young: [north: 1, south: 2], old: [north: 4, south: 8]]
    time 0..10
}
'''

    def 'each group has a trigger of its own'() {
        expect: 'a reaches 6 at t = 6 and b at t = 3; each then goes at half its speed'
        near(numbers(TOWNS + '''def s = scenario { when(X[town] > 6) { speed[town] *= 0.5; Acted += 1 } }
            ['X[a]', 'X[b]', 'Acted'].each { println s.last(it) }
            println scenario { when(X[town] > 6 && town == 'b') { speed[j] = 0 } }.last('X')
            println scenario { when(X[b] > 6) { speed[b] = 0 } }.last('X')
            println scenario { when(sum(X[town]) > 6) { speed[town] = 0 } }.last('X')'''), [13, 23, 2, 9, 26, 6])
    }

    def 'commuters settle as the closed form says, and their equations show the diagonal'() {
        when:
        def result = run('''def m = model {
                strata place: 1..3, home: 1..2
                trips = flow(X[home, home] >> X[place, home], l*X[home, home])
                flow X[place, home] >> X[home, home], r*X[place, home]
                here[place] = X[place]
                atHome[home] = here[home]
            }
            def s = scenario { params l: 0.1, r: 2; initial X: [1: [1: 1100], 2: [2: 2200]] }
            ['X[1,1]', 'X[3,2]', 'here[3]', 'atHome[1]', 'trips'].each { println s.last(it) }
            println org.sirworkbench.print.FlowEquations.of(m).collect { org.sirworkbench.expr.Printer.print(it.value()) }''')

        then:
        near(result.out.readLines().take(5), [1000, 100, 150, 1100, 600])
        result.out.contains('l*X[home, home]*(home != place) + sum(j in place) { r*X[j, home]*(j != home) }*(place == home) - 2*(l*X[home, home])*(place == home)')
    }

    def 'a name with fewer indices is a total, in formulas and in results'() {
        given:
        double kept = Math.exp(-1)

        expect:
        near(numbers(GRID + '''def s = scenario {}
            ['share[old,south]', 'north', 'young', 'both', 'gone', 'mixed', 'S[old]', 'S[south]'].each { println s.value(it, 0) }
            println s.total('left[old]')
            println s['left[north]'].sum()
            println sweep(s) { vary k: [0.1, 0.2]; measure x: total('left[young]') }['x'][1]'''),
                [2 / 3, 5, 3, 15, 0.3, 3, 12, 10, 12 * (1 - kept), 5 * (1 - kept), 3 * (1 - kept * kept)], 1e-5)
    }

    def 'a panel shows its own part of a total'() {
        expect:
        numbers(GRID + '''def inputs = scenario {}.simulation.inputs()
            def part = inputs.flat().totalIn('S[old]', new org.sirworkbench.flat.Group('region', 'south'))
            println inputs.flat().value(part, inputs.started())''') == [8d]
    }

    def 'a default fills the groups that a map leaves out'() {
        expect:
        numbers(GRID + '''def s = scenario { initial S: [old: [south: 100, default: 10], default: 1] }
            ['S[young]', 'S[old,north]', 'S[old,south]'].each { println s.value(it, 0) }
            model { strata g: ['default', 'b', 'c']; dX[g] = v[g]; time 0..1 }
            println scenario { params v: 1; initial X: [default: 5] }.value('X', 0)
            model { strata g: 1..4; dX[g] = v[g]; time 0..1 }
            println Math.round(scenario { params v: [2: 10, default: 1]; initial X: 0 }.last('X'))''') == [2, 10, 100, 5, 13]*.toDouble()
    }

    def 'a ring is printed as one, and a script may have a ring of its own'() {
        expect:
        run('println model { strata k: ring(1..2); dX[k] = X[k + 1] }').out.contains("strata k: ring(['1', '2'])")
        numbers('''def ring(n) { (1..n).toList() }
            model { strata k: ring(3); dX[k] = 0; next[k] = X[k + 1] }
            println scenario { initial X: 1 }.last('next')''') == [2d]
    }

    def 'what could be read in two ways is refused: #message'() {
        expect:
        refusal(script).contains(message)

        where:
        script                                                                                              | message
        TOWNS + 'scenario { when(X[town] > 6) { speed *= 0.5 } }'                                           | 'write speed[town] for its own, or speed[j] for everyone'
        'model { strata a: 1..2, b: 1..2; dX[a, b] = X[b, a] }'                                             | "'X[b, a]' does not match 'X[a, b]'"
        'model { strata a: 1..2, b: 3..4; dX[a, b] = X[a, b] - X[b, b] }'                                   | 'only if they have the same labels'
        'model { strata a: 1..2, b: 1..2; dX[a, b] = X[a, b] - X[1] }'                                      | 'it is not clear which total'
        'model { strata a: 1..2, b: 1..2; dX[a, b] = 0 }; scenario { initial X: 1 }.last("X[1]")'           | 'its label is in two dimensions'
        'model { strata a: 1..2, b: 3..4; dX[a, b] = k[a, b]*k[a] }'                                        | 'needs an index for each'
        'model { strata a: 1..2, b: 3..4; flow X[a, b] >> Y[a, b], 1; flow X[a] >> none, 1 }'               | 'needs an index for each'
    }

    def 'random towns: the short forms equal the same written out, seed #seed'() {
        given:
        def random = new Random(seed)
        int n = 2 + random.nextInt(3)
        int hop = [1, -1, 2, 5][random.nextInt(4)]
        def towns = 1..n
        int level = 20 + random.nextInt(60)
        int from = random.nextInt(20) - 15
        int length = 1 + random.nextInt(9)
        int every = length + random.nextInt(9)
        def ahead = { Math.floorMod(it - 1 + hop, n) + 1 }
        def script = { strata, travel, triggers, periods -> """model {
                strata k: $strata
                flow S[k] >> I[k], beta[k]*S[k]*I[k]/1000; flow I[k] >> R[k], 0.2*I[k]; $travel
            }
            s = scenario { params beta: 0.6, done: 0; initial S: 990, I: [1: 15, default: 3]; time 0..40; $triggers; $periods; $chance }
            ${chance ? 's = s.runs[0]' : ''}
            (1..$n).each { println s.last("R[\$it]"); println s.total("doses[\$it]") }
            """ }
        def trigger = { k, next -> "when(I[$k] + I[$next] > $level && done[$k] == 0) { beta[$k] *= 0.5; done[$k] = 1; doses = move(S[$k] >> R[$k], 0.2*S[$k]) }" }

        when:
        def both = numbers(
                script("ring(1..$n)", "flow I[k] >> I[k + $hop], 0.05*I[k]", trigger('k', "k + $hop"), "during($from..${from + length}, every: $every) { beta *= 0.7 }")
                + script("1..$n", towns.findAll { ahead(it) != it }.collect { "flow I[$it] >> I[${ahead(it)}], 0.05*I[$it]" }.join('; '),
                towns.collect { trigger(it, ahead(it)) }.join('; '),
                (0..60).collect { from + it * every }.findAll { it <= 40 && it + length >= 0 }.collect { "during($it..${it + length}) { beta *= 0.7 }" }.join('; ')))

        then:
        both[1] > 0
        near(both.take(2 * n), both.drop(2 * n), chance ? 0 : 1e-6)

        where:
        seed << (1..System.getProperty('towns', '4').toInteger())
        chance = seed % 3 ? '' : "stochastic seed: $seed"
    }
}
