package org.sirworkbench.stochastic

import org.sirworkbench.analysis.Inputs
import org.sirworkbench.analysis.Simulation
import org.sirworkbench.cli.Scripts
import org.sirworkbench.compile.Backend
import org.sirworkbench.diagnostic.Span
import org.sirworkbench.expr.Expr
import org.sirworkbench.model.Scenario
import org.sirworkbench.settings.StochasticSettings
import org.sirworkbench.stats.RunningSummary
import spock.lang.Specification

/** Seeded random epidemics with stays, noise, groups and interventions. -Depidemics=200 tries more. */
class RandomChanceSpec extends Specification {
    static final int MODELS = System.getProperty('epidemics', '5').toInteger()
    static final List<String> NAMES = ['S', 'E', 'I', 'R']

    def 'particles in flat arrays are spread as the plain ones are, under #method in model #seed'() {
        given:
        def scenario = (method == 'exact' ? chain(seed) : epidemic(seed, 40, true)).derive().watch(Expr.name(seen), [:]).build()
        def chance = new StochasticSettings(1, 0, StochasticSettings.Method.named(method, Span.NONE), method == 'exact' ? Double.NaN : 0.4d, Span.NONE)

        when:
        def (fast, plain) = [Backend.BYTECODE, Backend.TREE_WALKER].collect { particles(Inputs.of(scenario, it), chance, 600, seed) }
        def pairs = [spreads(fast, 5), spreads(plain, 5)].transpose()

        then:
        [fast, plain]*.class*.simpleName == ['LaneParticles', 'PathParticles']
        pairs.every { a, b -> Math.abs(a.mean() - b.mean()) <= 4.5 * Math.hypot(a.sd(), b.sd()) / Math.sqrt(600) }
        pairs.every { a, b -> Math.abs(a.sd() - b.sd()) <= 0.25 * (a.sd() + b.sd()) / 2 + 0.1 }

        where:
        [method, seed] << [['binomial', 'diffusion', 'exact'], 1..MODELS].combinations()
        seen = method == 'exact' && seed % 2 ? 'beta' : 'cases'
    }

    def 'a large population follows the equations under each method, in model #seed'() {
        expect:
        [['exact', Double.NaN, 4000, 0.05], ['binomial', 0.005d, 1e7, 0.01], ['diffusion', 0.005d, 1e7, 0.01]].every { method, dt, size, tolerance ->
            def inputs = Inputs.of(scenario).with('n', size as double)
            def chance = new StochasticSettings(1, 0, StochasticSettings.Method.named(method, Span.NONE), dt, Span.NONE)
            def found = spreads(particles(inputs, chance, 3, seed, false), NAMES.size())
            def expected = Simulation.of(inputs)
            NAMES.indices.every { Math.abs(found[it].mean() - expected.last(NAMES[it])) < tolerance * size }
        }

        where:
        seed << (1..MODELS)
        scenario = epidemic(seed, 1000, false)
    }

    /** @param lanes whether to keep to what flat arrays take, which includes noise */
    private static Scenario epidemic(int seed, int size, boolean lanes) {
        def random = new Random(seed * 7919L)
        def one = { List choices -> choices[random.nextInt(choices.size())] }
        def stay = { String from -> one(["0.8*$from", 'stay: erlang(mean: 1.3, stages: 3)'] + (lanes ? [] : ['stay: exactly(1.25)'])) }
        String g = one(['', '[g]'])
        def lines = [
                g ? 'strata g: 1..2' : '',
                "cases = flow(S$g >> E$g, beta*${one(['1', '(1 + 0.5*cos(t))', '(t % 1 < 0.3 ? 2 : 0.5)'])}*S$g*(sum(I) + ${lanes ? 0.5 : 'W'})/n*${lanes ? one(['1', 'noise(0.4)']) : 1})",
                "flow E$g >> I$g, ${stay("E$g")}",
                "flow I$g >> R$g, ${stay("I$g")}",
                one(['', "flow I$g >> none, 0.3*I$g", "flow none >> S$g, 0.1*n; flow all >> none, each: 0.1"]),
                lanes ? '' : one(['W = 0', 'dW = 0.2*sum(I) - W; continuous W']),
                "params beta: 1, n: $size; initial S: round(0.9*n), I: round(0.1*n)"]
        def changes = (1..2).collect {
            one(['', 'after(1.1) { beta *= 0.3 }', "every(0.7) { move I$g >> R$g, 0.4*I$g }", 'at(1.5) { beta *= sum(S)/n }',
                 "at(0.3) { move S$g >> E$g, 0.2*S$g }"] + (lanes ? [] : ['when(sum(R) > 0.02*n && beta > 0.9) { beta = 0.5 }']))
        } + (lanes ? one(['', 'when(sum(R) > 0.1*n) { beta = 0.1 }', "when(sum(E) > 2.5) { move E$g >> R$g, E$g }\nwhen(sum(E) < 0.5) { beta += 0.5 }"]) : '')
        String text = "model { ${lines.findAll().join('\n')} }\nscenario { time 0..3; ${changes.join('\n')} }\nprint ''"
        Scripts.run(g ? text : text.replaceAll(/sum\((\w)\)/, '$1'))[0]
    }

    /** In discrete time, with draws that rest on other draws. */
    private static Scenario chain(int seed) {
        def random = new Random(seed * 7919L)
        def one = { List choices -> choices[random.nextInt(choices.size())] }
        Scripts.run("""model {
                cases = binomial(S, 1 - exp(-beta*I/n*${one(['1', '(t % 2 == 0 ? 3 : 0.5)', 'exp(normal(0, 0.5))'])}))
                onsets = binomial(E, ${one(['0.4', '0.9'])})
                deaths = binomial(onsets, 0.3)
                S[t + 1] = S - cases + ${one(['0', 'poisson(0.2*n)'])}
                E[t + 1] = E + cases - onsets
                I[t + 1] = ${one(['I + ', ''])}onsets - deaths
                R[t + 1] = R + deaths
                params beta: 1, n: 40; initial S: round(0.9*n), E: 3, I: round(0.1*n), R: 0
            }
            scenario { time 0..3; stochastic seed: 1; ${one(['', 'after(1) { beta *= 3 }', 'at(2) { move S >> R, 0.4*S }', 'at(3) { move S >> I, 0.5*S }'])} }
            print ''""")[0]
    }

    private static Particles particles(Inputs inputs, StochasticSettings chance, int count, int seed, boolean apart = true) {
        def flat = inputs.flat()
        int[] own = apart ? ['beta', 'n'].collect { inputs.cellsSetBy(it)[0] } : []
        double[][] values = apart ? [(1..count).collect { 0.5 + it % 2 }, (1..count).collect { 40 + 10 * (it % 3) }] : []
        new ParticleModel(inputs.prepared().reactions(), inputs.time(), chance, own, NAMES.collect(flat::column) + flat.watched(), 1)
                .start(inputs.cells(), values, count, seed, 1)
    }

    /** At the end, after a stop within a step at which the count starts again and the particles change places. */
    private static List<RunningSummary> spreads(Particles particles, int formulas) {
        double[][] all = new double[formulas][particles.size()]
        particles.advanceTo(1.3) { it.mark(0) }
        particles.resample((particles.size() - 1..0) as int[])
        particles.advanceTo(3) { block ->
            block.read(0, new int[0], new double[0]).eachWithIndex { row, k -> System.arraycopy(row, 0, all[k], block.from(), block.size()) }
        }
        assert particles.fault().isEmpty()
        all.collect { RunningSummary.of(it) }
    }
}
