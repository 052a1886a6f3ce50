package org.sirworkbench.stats

import org.sirworkbench.batch.Bands
import spock.lang.Specification

class RunningSummarySpec extends Specification {
    static final int COUNT = 20_000

    def 'values that come in order, in parts of their own, give the quantiles that they give at random'() {
        given:
        def random = new Random(1)
        List<Double> values = (1..5000).collect { Math.exp(random.nextGaussian()) }
        def (plain, merged) = (1..2).collect { new RunningSummary(100, 256).tap { add(values as double[], 0, 200) } }

        when:
        values.drop(200).each { plain.add([it] as double[], 0, 1) }
        values.drop(200).sort().collate(700)*.reverse().each { part ->
            merged.merge(merged.blank().tap { add(part as double[], 0, part.size()) })
        }

        then:
        (0..100).every { merged.quantile(it / 100d) == plain.quantile(it / 100d) }
    }

    def 'binned quantiles of #kind are within 0.2% of the rank, or 0.01% of the range'() {
        given:
        def random = new Random(1)
        double[] values = (1..COUNT).collect { draw(random) }
        def sorted = values.toList().sort()
        def spread = binned(values)
        double slack = 1e-4 * (sorted.last() - sorted.first())

        expect:
        Bands.SHARES.every { share ->
            def (low, high) = [-0.002, 0.002].collect { sorted[(int) ((share + it) * COUNT)] }
            double found = spread.quantile(share)
            (low <= found && found <= high) || (sorted.first() <= 0 && Math.abs(found - low) <= slack)
        }
        [spread.quantile(0), spread.quantile(1)] == [sorted.first(), sorted.last()]

        where:
        kind                       | draw
        'a normal'                 | { it.nextGaussian() }
        'a narrow normal'          | { 1e6 + 1e-3 * it.nextGaussian() }
        'a hundred decades'        | { Math.exp(-230 * it.nextDouble()) }
        'a crowd above a long tail' | { it.nextDouble() < 0.1 ? Math.exp(-100 * it.nextDouble()) : 1 - 0.5 * it.nextDouble() }
        'two heaps'                | { it.nextDouble() < 0.4 ? it.nextDouble() : 900 + 20 * it.nextGaussian() }
        'many zeros'               | { it.nextDouble() < 0.6 ? 0 : it.nextDouble() }
        'negative values'          | { -1 - 1e4 * it.nextDouble() }
        'large counts'             | { it.nextInt(1_000_000) }
        'one value'                | { 0.3 }
        'zero'                     | { 0 }
    }

    def 'quantiles of small counts are exact'() {
        given:
        def random = new Random(2)
        double[] values = (1..COUNT).collect { random.nextBoolean() ? 0 : 300 + random.nextInt(400) }

        expect:
        Bands.SHARES.every { binned(values).quantile(it) == RunningSummary.of(values).quantile(it) }
    }

    def 'a stream with #odd in it has no quantiles'() {
        given:
        double[] values = (1..2000).collect { it == place ? odd : it / 7 }

        expect:
        binned(values).quantile(0.5).isNaN()

        where:
        [odd, place] << [[Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY], [5, 1500]].combinations()
    }

    def 'parts that are summarised apart and merged have the quantiles of one stream, and the mean and sd of #kind'() {
        given:
        double[] values = (0..<COUNT).collect(value).shuffled(new Random(3))
        def merged = binned(Arrays.copyOf(values, 1500))

        when:
        [1500, 1501, 9000, 9000, COUNT].collate(2, 1, false).each { from, to ->
            merged.merge(merged.blank().tap { it.add(values, from, to) })
        }

        then:
        (Bands.SHARES + [0d, 1d]).every { merged.quantile(it) == binned(values).quantile(it) }
        Math.abs(merged.mean() / mean - 1) < 1e-12
        Math.abs(merged.sd() / (step * Math.sqrt(COUNT * (COUNT + 1) / 12)) - 1) < 1e-9

        where:
        kind                   | value                | mean                    | step
        'whole numbers'        | { it }               | (COUNT - 1) / 2         | 1
        'a narrow even spread' | { 1e6d + it / 1024 } | 1e6 + (COUNT - 1) / 2048 | 1 / 1024
    }

    private static RunningSummary binned(double[] values) {
        new RunningSummary(1000, 1024).tap { it.add(values, 0, values.length) }
    }
}
