package org.sirworkbench.stochastic

import java.lang.management.ManagementFactory
import org.sirworkbench.Sketch
import org.sirworkbench.analysis.Inputs
import org.sirworkbench.diagnostic.Span
import org.sirworkbench.expr.Expr
import org.sirworkbench.settings.StochasticSettings
import spock.lang.Specification

/** Particles against closed forms: those who leave at a steady rate are binomial, under either method. */
class ParticlesSpec extends Specification {
    static final StochasticSettings EXACT = new StochasticSettings(1, 0, StochasticSettings.Method.EXACT, Double.NaN, Span.NONE)
    static final StochasticSettings BINOMIAL = StochasticSettings.binomial(1, 0, 0.4)
    static final int COUNT = 600

    def 'under #chance.method() they follow their own parameters, and count from a mark'() {
        given:
        def particles = start(chance, ['k', 'A'], [(0..<COUNT).collect { it % 2 }, [50.5] * COUNT])

        when:
        def first = read(particles, 1)
        Arrays.fill(particles.own(0), 0.5d)
        def second = read(particles, 2)
        def (even, odd) = [0, 1].collect { parity -> (0..<COUNT).findAll { it % 2 == parity } }

        then:
        first[0][even].toSet() == [50d, 51d].toSet()
        Math.abs(first[0][odd].average() - 50.5 * Math.exp(-1)) < 0.8
        Math.abs(second[0][even].average() - 50.5 * Math.exp(-0.5)) < 0.8
        (0..<COUNT).every { second[1][it] == first[0][it] - second[0][it] }

        where:
        chance << [EXACT, BINOMIAL]
    }

    def 'under #chance.method() copies keep their past and part, alike on any number of threads'() {
        when:
        def results = [1, 3].collect { threads ->
            def particles = start(chance, ['k'], [(1..COUNT).collect { it / COUNT }], threads)
            def first = read(particles, 1)
            particles.resample([299] * COUNT as int[])
            [first[0][299], read(particles, 2), particles.own(0).toList().toSet()]
        }
        def (left, after, rates) = results[0]

        then:
        results[0] == results[1]
        rates == [0.5d].toSet()
        (0..<COUNT).every { after[0][it] + after[1][it] == left }
        Math.abs(after[0].average() - left * Math.exp(-0.5)) < 0.8
        after[0].toSet().size() > 10

        where:
        chance << [EXACT, BINOMIAL]
    }

    def 'under #chance.method() a particle that fails reads NaN, and the rest go on'() {
        when:
        def particles = start(chance, ['k', 'A'], [[-1] + [1] * (COUNT - 1), [5, -5] + [5] * (COUNT - 2)])
        def left = read(particles, 1)[0]

        then:
        left.findIndexValues { it.isNaN() } == [0, 1]
        particles.fault().get().message.contains('A starts at -5')

        where:
        chance << [EXACT, BINOMIAL]
    }

    def 'the steps of particles in flat arrays allocate nothing'() {
        given:
        def particles = start(StochasticSettings.binomial(1, 0, 0.001), ['k'], [[1] * COUNT])
        def allocated = { Closure work ->
            long before = ManagementFactory.threadMXBean.currentThreadAllocatedBytes
            work()
            ManagementFactory.threadMXBean.currentThreadAllocatedBytes - before
        }
        def advance = { double t -> allocated { particles.advanceTo(t) { } } }

        when:
        [0.5d, 0.501d].each(advance)
        long oneStep = advance(0.502d)

        then: '1,498 steps take no more than one, give or take a byte for each'
        advance(2d) < oneStep + 1498
    }

    def 'a starting value acts only at the start'() {
        expect:
        (0..1).collect { model(EXACT, inputs(), ['k', 'A']).actsOnlyAtStart(it) } == [false, true]
    }

    private static Inputs inputs() {
        Inputs.of(Sketch.builder([k: 1, A: 100], 'gone: A >> B, k*A', 2).watch(Expr.name('gone'), [:]).build())
    }

    private static ParticleModel model(StochasticSettings chance, Inputs inputs, List<String> own) {
        new ParticleModel(inputs.prepared().reactions(), inputs.time(), chance, own.collect { inputs.cellsSetBy(it)[0] } as int[],
                [inputs.flat().column('A')] + inputs.flat().watched(), 1)
    }

    private static Particles start(StochasticSettings chance, List<String> own, List<List> values, int threads = 1) {
        inputs().with { model(chance, it, own).start(it.cells(), values as double[][], COUNT, 1, threads) }
    }

    private static List<List<Double>> read(Particles particles, double t) {
        double[][] all = new double[2][particles.size()]
        particles.advanceTo(t) { block ->
            block.read(0, new int[0], new double[0]).eachWithIndex { row, k -> System.arraycopy(row, 0, all[k], block.from(), block.size()) }
            block.mark(0)
        }
        all*.toList()
    }
}
