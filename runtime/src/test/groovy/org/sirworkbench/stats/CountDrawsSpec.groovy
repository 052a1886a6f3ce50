package org.sirworkbench.stats

import groovy.transform.CompileStatic
import org.hipparchus.distribution.IntegerDistribution
import org.hipparchus.distribution.continuous.GammaDistribution
import org.hipparchus.distribution.continuous.NormalDistribution
import org.hipparchus.distribution.discrete.BinomialDistribution
import org.hipparchus.distribution.discrete.HypergeometricDistribution
import org.hipparchus.distribution.discrete.PoissonDistribution
import spock.lang.Specification

/** The samplers against Hipparchus's distribution functions. -Dcounts=20000 tries more distributions. */
class CountDrawsSpec extends Specification {
    static final int DRAWS = 40_000

    def 'a quantile changes just where the distribution function steps'() {
        given:
        def random = new Random(1)

        expect:
        (1..System.getProperty('counts', '60').toInteger()).sum { misses(random) } == 0
    }

    def 'inversion from 0 changes there too, for #trials trials of #chance'() {
        given:
        def exact = new BinomialDistribution(trials, chance)
        def steps = (0..<Math.min(trials, 5)).collect { exact.cumulativeProbability(it) }
        def shares = steps.collectMany { [it - 1e-12, it + 1e-12] } + [Math.nextDown(1d)]
        double[] counts = new double[shares.size()]

        when:
        new CountBatch(counts.length).binomial(scripted(shares), [trials] * counts.length as double[], [chance] * counts.length as double[], counts, counts.length)

        then:
        counts[0..-2] == steps.indices.collectMany { [it as double, it + 1d] }
        counts[-1] <= trials

        where:
        trials | chance
        1      | 0.4d
        7      | 0.5d
        14     | 0.279d
        20000  | 0.00019d
    }

    def 'a batch of #trials trials of #chance is binomial'() {
        given:
        double[] counts = new double[DRAWS]
        new CountBatch(DRAWS).binomial(new FastSampler(RandomStreams.of(1, trials)), filled(trials), filled(chance), counts, DRAWS)

        expect:
        fits(counts, new BinomialDistribution(trials, chance))

        where:
        trials | chance
        3      | 0.9d
        9      | 0.5d
        500    | 0.99d
        50000  | 0.01d
    }

    def 'those of #held who leave at a hazard of #hazard are binomial, among others whose draws are of other kinds'() {
        given:
        double[] all = new double[DRAWS]
        double[] people = filled(held)
        double[] hazards = filled(hazard)
        (1..<DRAWS).step(4) { people[it] = it % 3 * 500; hazards[it] = it % 5 / 4d }
        new CountBatch(DRAWS).leaving(new FastSampler(RandomStreams.of(5, held)), people, hazards, all, DRAWS)

        expect:
        fits((0..<DRAWS).step(2).collect { all[it] } as double[], new BinomialDistribution(held, -Math.expm1(-hazard)))

        where:
        held  | hazard
        7     | 0.69d
        30    | 0.3d
        12    | 0.7d
        200   | 3d
        9     | 1e200d
        20000 | 1e-4d
    }

    def 'a batch with mean #mean is Poisson'() {
        given:
        double[] counts = new double[DRAWS]
        new CountBatch(DRAWS).poisson(new FastSampler(RandomStreams.of(2, 0)), filled(2), mean / 2, counts, DRAWS)

        expect:
        fits(counts, new PoissonDistribution(mean))

        where:
        mean << [0.05d, 3.9d, 60d]
    }

    def '#taken taken from #whole, with #part marked, are hypergeometric'() {
        given:
        def random = RandomStreams.of(3, 0)
        double[] counts = new double[DRAWS / 4]
        Arrays.setAll(counts) { CountSamplers.hypergeometric(random, taken, part, whole) }

        expect:
        fits(counts, new HypergeometricDistribution(whole, part, taken))

        where:
        taken | part | whole
        1     | 3    | 10
        8     | 7    | 10
        300   | 200  | 1000
    }

    def 'gamma variates of shape #shape have its deciles'() {
        given:
        def sampler = new FastSampler(RandomStreams.of(4, 0))
        double[] values = new double[DRAWS]
        Arrays.setAll(values) { sampler.gamma(shape) }
        Arrays.sort(values)

        expect:
        (1..9).every { Math.abs(new GammaDistribution(shape, 1).cumulativeProbability(values[it * DRAWS / 10 as int]) - it / 10) < 0.01 }

        where:
        shape << [0.02d, 0.4d, 1d, 30d]
    }

    def 'a hazard becomes a chance with every digit'() {
        given:
        double[] hazards = [0, 1e-300, 1e-9, 0.01, 0.3, 0.77, 1]
        double[] chances = new double[hazards.length]
        new CountBatch(hazards.length).chances(hazards, chances, hazards.length)

        expect:
        hazards.indices.every { Math.abs(chances[it] + Math.expm1(-hazards[it])) <= 1e-15 * chances[it] }
    }

    /** One whose uniform and normal draws are these. */
    private static FastSampler scripted(List<Double> values) {
        def queue = values.iterator()
        new FastSampler(RandomStreams.of(0, 0)) {
            @Override
            double uniform() {
                queue.next()
            }

            @Override
            double normal() {
                queue.next()
            }
        }
    }

    private static double[] filled(double value) {
        new double[DRAWS].tap { Arrays.fill(it, value) }
    }

    /** Kolmogorov's test, at a level of 1 in 1000. */
    @CompileStatic
    private static boolean fits(double[] counts, IntegerDistribution exact) {
        Arrays.sort(counts)
        for (int i = 0; i < counts.length; i++) {
            if ((i == counts.length - 1 || counts[i + 1] > counts[i])
                    && Math.abs((i + 1d) / counts.length - exact.cumulativeProbability((int) counts[i])) > 1.95d / Math.sqrt(counts.length)) {
                return false
            }
        }
        true
    }

    /** Of a random distribution, how many steps are misplaced. The expansion is worst for small means. */
    private static int misses(Random random) {
        double wanted = 4.000001d * Math.pow(1e4d, Math.pow(random.nextDouble(), 4d))
        int trials = (int) Math.ceil(wanted / (0.5d - 0.499d * random.nextDouble()))
        double chance = random.nextInt(5) == 0 ? 0d : wanted / trials
        IntegerDistribution exact = chance == 0d ? new PoissonDistribution(wanted) : new BinomialDistribution(trials, chance)
        def batch = new CountBatch(2)
        double[] found = new double[2]
        double sd = Math.sqrt(wanted)
        int missed = 0
        for (int k = (int) Math.max(0d, wanted - 5 * sd); k < wanted + 5 * sd; k += 1 + (int) (sd / 4)) {
            double score = new NormalDistribution().inverseCumulativeProbability(Math.min(1d, exact.cumulativeProbability(k)))
            if (Math.abs(score) < 5) {
                def sampler = scripted([score - 1e-5d, score + 1e-5d])
                if (chance == 0d) {
                    batch.poisson(sampler, [1, 1] as double[], wanted, found, 2)
                } else {
                    batch.binomial(sampler, [trials] * 2 as double[], [chance] * 2 as double[], found, 2)
                }
                missed += found[0] == (double) k && found[1] == k + 1d ? 0 : 1
            }
        }
        missed
    }
}
