package org.sirworkbench.script

import java.nio.file.Path
import org.sirworkbench.ScriptSpecification
import org.sirworkbench.analysis.Simulation
import org.sirworkbench.cli.Scripts
import org.sirworkbench.diagnostic.SirException

/** A scenario is solved with what its functions could read when it was written, or not at all. X(1) is the rate. */
class ScriptFunctionSpec extends ScriptSpecification {
    static final String MODEL = 'model { dX = c*rate(t); params c: 1; initial X: 0; time 0..1 }'
    static final List<List<String>> CHANGES = [
        ['def k = 1; def rate(t) { k }', 'k = 2', 'k'],
        ['k = 1; def rate = { binding.k }', "binding.setVariable('k', 2)", 'k'],
        ['def cfg = [k: 1]; def rate(t) { cfg.k }', "cfg.put('k', 2)", 'cfg'],
        ['def cfg = [k: [1]]; def alias = cfg.k; def rate = { cfg.k[0] }', 'alias.set(0, 2)', 'cfg'],
        ['def ks = [1]; def rate(t) { ks.sum() }', 'ks.add(1)', 'ks'],
        ['double[] ks = [1]; def inner() { ks[0] }; def rate(t) { t > 0 ? inner() : 1 }', 'Arrays.fill(ks, 2d)', 'ks'],
        ['def k = 1; def rate(t) { k }', "include 'change.sir'", 'k'],
        ['def inner = { 1 }; def rate(t) { inner() }', 'inner = { 2 }', 'inner'],
        ['def make() { def k = 1; [{ k }, { k = 2 }] }; def both = make(); def rate = both[0]', 'both[1]()', 'k'],
        ['def cfg = [k: 1]; def rate = { m, t -> m.k }.curry(cfg)', 'cfg.k++', 'rate'],
        ['class C { def k = 1; def at(t) { k } }; def o = new C(); def rate = o.&at', 'o.k = 2', 'rate'],
        ['class C { static k = 1 }; def rate(t) { C.k }', 'C.k = 2', 'C.k'],
        ['def o = new Expando(k: 1); def rate(t) { o.k }', 'o.k = 2', 'o'],
    ]

    def setup() {
        file('change.sir', 'k = 2')
    }

    def 'a change before the solving is refused, and one after it is not: #change'() {
        expect:
        refusal("$start\n$MODEL\ndef a = scenario {}\n$change\nprintln a.last('X')").contains("'rate' reads '$name'")
        near(numbers("$start\n$MODEL\nprintln scenario {}.last('X')\n$change\nprintln scenario {}.last('X')"), [1, 2])

        where:
        [start, change, name] << CHANGES
    }

    def 'a change is refused by #use'() {
        expect:
        refusal("def k = 1; def rate(t) { k }\n$MODEL\ndef a = scenario {}\nk = 2\n$use").contains("'rate' reads 'k'")

        where:
        use << ['', 'csv a', "println sweep(a) { vary c: linspace(1, 2, 40); measure x: last('X') }['x']",
            'println fit(a, data(day: [0.5, 1], y: [1, 2])) { estimate c: 0.1..9; observe y: poisson(mean: X) }.aic']
    }

    def 'a scenario that Java code solves later is held too'() {
        given:
        def scenario = Scripts.run("def k = 1; def rate(t) { k }\n$MODEL\nscenario {}\nk = 2", Path.of('x.sir'))[0]

        when:
        Simulation.of(scenario).last('X')

        then:
        def refused = thrown(SirException)
        refused.message.contains("reads 'k'")
    }

    def 'no complaint about #start'() {
        expect:
        near(numbers("""$start\n$MODEL\ndef a = scenario {}, b = scenario { params c: 2 }\n$between
            println b.last('X'); println a.last('X')
            println sweep(a) { vary c: linspace(1, 3, 40); measure x: last('X') }['x'][-1]"""), [2, 1, 3])

        where:
        start                                                                                           | between
        'def k = 1, other = 1; def rate(t) { k }'                                                       | 'other = 2'
        'def k = [1]; def rate(t) { k[0] }'                                                             | 'k = [2]; k = [1]'
        'def rate = { t -> 1 }.memoize()'                                                               | ''
        '@groovy.transform.Memoized def rate(t) { 1 }'                                                  | ''
        'def seen = new java.util.concurrent.ConcurrentHashMap(); def rate(t) { seen.computeIfAbsent(t) { 1 } }' | ''
        'def calls = new java.util.concurrent.atomic.AtomicLong(); def rate(t) { calls.incrementAndGet(); 1 }' | ''
        'def loop = [1]; loop << loop; def rate(t) { loop[0] }'                                         | ''
    }

    def 'a function that remembers is refused: #function'() {
        expect:
        refusal("$function\nmodel { dX = rate(X); initial X: 0; time 0..1 }\nprintln scenario {}.last('X')").contains("'rate' changes 'on'")

        where:
        function << ['def on = false; def rate(x) { if (x > 0.5) { on = true }; on ? 2 : 1 }',
            "def on = [:]; def rate(x) { if (x > 0.5) { on.put('now', true) }; on.now ? 2 : 1 }",
            'def on = 0; def rate(x) { on += x; on + 1 }']
    }

    def 'a checked exception in a sweep is quoted'() {
        expect:
        run("""def rate(t) { if (t > 0.5) { throw new IOException('no table') }; 1 }\n$MODEL
            println sweep(scenario {}) { vary c: linspace(1, 2, 40); measure x: last('X') }['x'][0]""", '--threads', 2).err.contains('failed: no table')
    }
}
