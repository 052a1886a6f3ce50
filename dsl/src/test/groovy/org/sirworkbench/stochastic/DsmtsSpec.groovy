package org.sirworkbench.stochastic

import java.nio.file.Files
import java.nio.file.Path

import org.sirworkbench.ScriptSpecification
import spock.lang.Requires
import spock.lang.Shared

/** The Discrete Stochastic Models Test Suite (Evans, Gillespie and Wilkinson 2008), if its tables are at hand. */
@Requires({ Files.isDirectory(DsmtsSpec.TABLES) })
class DsmtsSpec extends ScriptSpecification {
    static final Path TABLES = PROJECT.resolve(System.getProperty('dsmts', '../shared/data/dsmts'))
    static final int RUNS = 10_000
    static final String PAIRS = 'flow 2*P >> P2, 0.001*P*(P - 1)/2; flow P2 >> 2*P, 0.01*P2; initial P: 100'
    static final String SINK = 'flow none >> X, 10; flow X >> Sink, 0.1*X; initial X: 0; Source = 0*X'
    static final String NO_SINK = arrivals('10') + '; Source = 0*X; Sink = 0*X'
    /** Variants that differ only in how SBML scopes a name are the same model here, and run with their own seeds. */
    static final Map<String, List<String>> MODELS = [
        '001': [
            births(), births(), births('X', '1.1*X'), births('0.1*X', '0.11*X', 10), births('0.1*X', '0.11*X', 10_000), births() + '; Sink = 0*X',
            births().replace('X >> none', 'X >> Sink'), births(), births(), births('0.1*X/1', '0.11*X/1'), births('0.1*X/2', '0.11*X/2'), births('0.1*X*0.5*2'),
            births('0.2*X*0.5'), births('0.1*X/2/0.5'), births('0.1*(X/2)/0.5'), births('0.1*X/(2/2)'), births('1*0.1*X', '1*0.11*X'), births('0.5*0.1*X', '0.5*0.11*X'),
            births() + '; y = 2*X',
        ],
        '002': [arrivals('1'), arrivals('10'), arrivals('5'), arrivals('1000'), NO_SINK, SINK, NO_SINK, arrivals('1'), arrivals('1') + '|at(25) { X = 50 }', arrivals('1') + '|at(22.5) { X = 20 }'],
        '003': [
            PAIRS, PAIRS.replace('0.001', '0.0002').replace('0.01', '0.004').replace('100', '1000'), PAIRS + '|at(25) { P = 100; P2 = 0 }', PAIRS + '|when(P2 > 30) { P = 100; P2 = 0 }',
            *['0.5*0.001*(100 - 2*P2)*(99 - 2*P2)', '0.001*(100 - 2*P2)*(100 - 2*P2 - 1)/2', '0.001*(100 - 2*P2)*((100 - 2*P2) - 1)/2'].collect { "flow none >> P2, $it; flow P2 >> none, 0.01*P2; initial P2: 0" },
        ],
        '004': [[5, 0.2], [10, 0.4], [100, 4]].collect { size, rate -> "flow none >> $size*X, 1; flow X >> none, $rate*X; initial X: 0" },
    ]

    @Shared
    Map<String, List<Integer>> misses = [:]

    def cleanupSpec() {
        System.out.println("DSMTS points outside the range, as [mean, sd]: ${misses.findAll { it.value.any() }}")
    }

    def 'model #id has the expected means and sds'() {
        when:
        def first = scores(id, text, RUNS, 0)
        misses[id] = [first.count { Math.abs(it[0]) >= 3 }, first.count { Math.abs(it[1]) >= 5 }]

        and: 'Y assumes a normal distribution, which this one, mostly extinct with a long tail, is far from'
        def scaled = { list -> id == '001-03' ? list.indexed().collect { t, score -> [score[0], t ? score[1] / spreadOfY(t) : score[1]] } : list }

        and: 'as the suite advises, more than one miss is checked with more runs, in which a real bias would grow'
        def count = { list -> scaled(list).count { z, y -> Math.abs(z) >= 3 || Math.abs(y) >= 5 } }

        then:
        count(first) <= 1 || count(scores(id, text, 10 * RUNS, 1)) <= 1

        where:
        [id, text] << MODELS.collectMany { family, models -> models.indexed(1).collect { number, each -> [String.format('%s-%02d', family, number), each.toString()] } }
    }

    /** The standard deviation of Y for model 001-03, from the kurtosis of a birth–death process (Kendall 1948). */
    private static double spreadOfY(int t) {
        double mean = Math.exp(-0.1 * t)
        double ratio = (mean - 1) / (mean - 1.1)
        double extinct = 1.1 * ratio
        def (variance, fourth) = [2, 4].collect { power ->
            double tail = (1..2000).sum { n -> return Math.pow(ratio, n - 1) * Math.pow(n - mean, power) }
            return extinct * Math.pow(mean, power) + (1 - extinct) * (1 - ratio) * tail
        }
        Math.sqrt(1 + (fourth / variance**2 - 3) / 100 / 2)
    }

    private static String births(String birth = '0.1*X', String death = '0.11*X', int start = 100) {
        "flow X >> 2*X, $birth; flow X >> none, $death; initial X: $start"
    }

    private static String arrivals(String rate) {
        "flow none >> X, $rate; flow X >> none, 0.1*X; initial X: 0"
    }

    /** The suite's Z and Y at each time, for each species. */
    private List scores(String id, String text, int runs, int attempt) {
        def (means, sds) = ['mean', 'sd'].collect { kind ->
            TABLES.resolve("dsmts-$id-${kind}.csv").readLines().findAll()*.tokenize(',"').transpose().tail().collectEntries { [it[0].trim(), it.tail()*.toDouble()] }
        }
        def (model, events) = text.tokenize('|')
        def found = numbers("""model { $model }
            def s = scenario { time 0..50; stochastic runs: $runs, seed: ${id.replace('-', '').toInteger() + 1000 * attempt}; ${events ?: ''} }
            ${means.keySet().toList().inspect()}.each { name -> (0..50).each { println s.mean(name, it); println s.sd(name, it) } }""").collate(2)
        assert found.size() == 51 * means.size()
        [found, means.values().flatten(), sds.values().flatten()].transpose().collect { ours, mu, sigma ->
            sigma == 0 ? [ours[0] == mu ? 0 : 99, ours[1] == 0 ? 0 : 99]
                    : [Math.sqrt(runs) * (ours[0] - mu) / sigma, Math.sqrt(runs / 2) * ((ours[1]**2 * (runs - 1) / runs + (ours[0] - mu)**2) / sigma**2 - 1)]
        }
    }
}
