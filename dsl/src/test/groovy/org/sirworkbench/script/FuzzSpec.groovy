package org.sirworkbench.script

import org.sirworkbench.ScriptSpecification
import spock.lang.Timeout

/** Damaged scripts and data files give a result or a located error, and never a fault of ours. -Dfuzz=N sets the number of tries. */
@Timeout(1800)
class FuzzSpec extends ScriptSpecification {
    static final int TRIES = System.getProperty('fuzz', '150').toInteger()
    static final String SCRIPT = '''model {
    strata age: ['a', 'b']
    infections = flow(S >> I, beta*S*I/N)
    flow I >> R, gamma*I
    N = S + I + R
    dX[age] = sum(j in age) { 0.1*X[j] } - X[age] + (t < 5 ? exp(-t) : max(I, 1))
    params beta: 0.3, gamma: 1/7
    initial S: 999, I: 1, X: [a: 1]
}
def s = scenario {
    params beta: steps(0: 0.3, 9: 0.2)
    time 0..20, step: 2
    during(3..8) { gamma *= 2 }
    when(I > 2) { move S >> R, 0.1*S }
}
summary s
'''
    static final String RESULTS = '''def n = 2
def v = vector(a: 10, b: 20)
def rate(x) { 0.1*x }
model {
    strata g: v.labels
    seen = flow(S[g] >> I[g], k*S[g]*sum(I)/30)
    if (n > 1) { flow I[g] >> none, rate(n)*I[g] }
    params k: 0.5
    initial S: v, I: 1
    slider 'k', 0..1, step: 0.5
}
def s = scenario('A') { time 0..4, start: '2020-03-01'; at(2) { k = 0.2 } }
def w = sweep(s) { vary k: linspace(0.1, 1, 3); measure top: peak('I'), mid: value('I', 2) }
def r = scenario(from: s) { stochastic runs: 2, seed: 1 }
println([s.value('I', 1), s.peak('I').time, s.total('seen'), s['I'][0], w['top'].sum(), r.quantile('I', 2, 0.5), s.duration('I', above: 2)])
def f = fit(s, data(day: [1, 2, 3], y: [1, 2, 2])) { estimate k: 0.1..2; observe y: poisson(mean: sum(seen)) }
println f.estimates.k
csv s, to: 'out.csv'
'''
    static final String GROOVY = '''int n = 7
def m = [a: 1, b: [2, 3]]
def twice = { x -> x * 2 }
m.with { n += a; b[n % 2]++ }
m.b[twice(0)] <<= 1
(n, c) = [n / 2, -n]
for (x in (0..<1).step(0.5)) { n-- }
0.step(1, 0.5) { println "${it} and $n" }
println m.b*.abs().sum { it ** 2 }
'''
    static final String DATA = 'Weekly report\ndate;town;cases\n12.03.2020;A;1.200,5\n13.03.2020;A;NA\n14.03.2020;"A";3\n15.03.2020;A;4\nTotal;;1.207,5\n'
    static final List<String> PIECES = '( ) [ ] { } , ; : . .. = == * ** / - + ? ! >> " \' \\ $ 0 -1 1e999 t none null S I age sum flow d if é - 2020'.tokenize() + ['\n', ' ', '\t', '']

    def 'mutated scripts: #name'() {
        expect:
        survives(script) { run(it) }

        where:
        name      | script
        'a model' | SCRIPT
        'results' | RESULTS
        'Groovy'  | GROOVY
    }

    def 'a fault of ours is called ours, and one of the script is not'() {
        expect: 'no script would call this method of the runtime'
        refusal('org.sirworkbench.model.Model.builder(null).flow(null)').contains('fault in SIR Workbench')
        refusal('Integer.parseInt("x")').contains("this line's Groovy failed")
        refusal(SIR + "println scenario {}['I'][-9999]").contains("this line's Groovy failed")
    }

    def 'mutated data files'() {
        expect:
        survives(DATA) {
            file('d.csv', it)
            run("println data('d.csv')['cases']")
        }
    }

    private boolean survives(String original, Closure<Map> attempt) {
        assert attempt(original).with { status == 0 ? '' : err } == ''
        def faults = (1..TRIES).findResults { seed ->
            def random = new Random(seed * 7919L)
            def tokens = original.findAll(/(?s)\w+|./)
            (1 + random.nextInt(2)).times {
                int at = random.nextInt(tokens.size())
                tokens[at] = [PIECES.shuffled(random)[0], tokens.shuffled(random)[0], tokens[at] + PIECES.shuffled(random)[0], ''][random.nextInt(4)]
            }
            def result = attempt(tokens.join())
            boolean located = result.status == 1 && result.err =~ /(?m)^(test\.sir:\d+|d\.csv:).*error: /
            (result.status == 0 || located) && !(result.err =~ /(?i)internal|fault in SIR|org\.sirworkbench|org\.codehaus|SirScript|\tat /) ? null
                    : "seed $seed: ${tokens.join().readLines() - original.readLines()}\n$result.err"
        }
        faults.each { System.err.println(it) }
        faults.empty
    }
}
