package org.sirworkbench.script

import org.sirworkbench.ScriptSpecification
import spock.lang.Timeout

/** Damaged scripts and data files give a result or a located error. -Dfuzz=N sets the number of tries. */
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
    static final String DATA = 'Weekly report\ndate;town;cases\n12.03.2020;A;1.200,5\n13.03.2020;A;NA\n14.03.2020;"A";3\n15.03.2020;A;4\nTotal;;1.207,5\n'
    static final List<String> PIECES = '( ) [ ] { } , ; : . .. = == * ** / - + ? ! >> " \' \\ $ 0 -1 1e999 t none null S I age sum flow d if é - 2020'.tokenize() + ['\n', ' ', '\t', '']

    def 'mutated scripts'() {
        expect:
        survives(SCRIPT) { run(it) }
    }

    def 'mutated data files'() {
        expect:
        survives(DATA) {
            file('d.csv', it)
            run("println data('d.csv')['cases']")
        }
    }

    private boolean survives(String original, Closure<Map> attempt) {
        assert attempt(original).status == 0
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
