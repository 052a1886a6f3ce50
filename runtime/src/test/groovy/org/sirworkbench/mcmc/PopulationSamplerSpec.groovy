package org.sirworkbench.mcmc

import groovy.transform.CompileStatic
import java.util.function.ToDoubleFunction
import org.sirworkbench.stats.ChainDiagnostics
import org.sirworkbench.work.Progress
import org.sirworkbench.work.Workers
import spock.lang.Specification

/** Targets whose shares are known, begun from shapes that do not fit them. */
class PopulationSamplerSpec extends Specification {
    static final double[][] UNIT = [[1, 0], [0, 1]]

    def 'it fills a banana to its ends'() {
        when: 'x is standard normal, and y is within 0.3 or so of x²'
        def (x, y) = sample(PopulationSamplerSpec.&banana, Double.NEGATIVE_INFINITY, [[0, 0]])

        then:
        hasShare(x, 0.05) { Math.abs(it) > 1.959964 }
        Math.abs(y.sum { it.average() } / 4 - 1) < 0.1
    }

    def 'two distant peaks get their right shares'() {
        expect:
        hasShare(sample(PopulationSamplerSpec.&twoPeaks, Double.NEGATIVE_INFINITY, [[0, 0], [60, 0]])[0], 0.1) { it > 30 }
    }

    def 'a change of coordinates leaves the target as it is'() {
        when: 'one value is exponential, and the reciprocal of the other is too'
        def (x, y) = sample(PopulationSamplerSpec.&skewed, 0, [[1, 1]])

        then:
        hasShare(x, Math.exp(-2)) { it > 2 }
        hasShare(y, Math.exp(-0.1)) { it < 10 }
    }

    @CompileStatic
    static double banana(double[] v) {
        -v[0] * v[0] / 2 - Math.pow((v[1] - v[0] * v[0]) / 0.3d, 2) / 2
    }

    @CompileStatic
    static double twoPeaks(double[] v) {
        v[0] < 30 ? Math.log(0.9d) - (v[0] * v[0] + v[1] * v[1]) / 2 : Math.log(0.1d * 25) - 25 * ((v[0] - 60) * (v[0] - 60) + v[1] * v[1]) / 2
    }

    @CompileStatic
    static double skewed(double[] v) {
        v[0] > 0d && v[1] > 0d && Double.isFinite(v[0] + v[1]) ? -v[0] - 1 / v[1] - 2 * Math.log(v[1]) : Double.NEGATIVE_INFINITY
    }

    private static List<List<double[]>> sample(ToDoubleFunction<double[]> target, double least, List<List<Integer>> centres) {
        def density = { double[][] points -> Arrays.stream(points).mapToDouble(target).toArray() } as PopulationSampler.Density
        new PopulationSampler({ density }, [Warp.powers(least).reverse()] * 2, centres.collect { new StudentT(it as double[], UNIT) }, 4, 64, 1, new Workers(2, Progress.NONE))
                .sample(2000)
    }

    /** To within four standard errors, by the sampler's own count of effective draws. */
    private static boolean hasShare(List<double[]> chains, double share, Closure test) {
        def mixing = ChainDiagnostics.of(chains)
        double effective = Math.min(mixing.bulk(), mixing.tail())
        assert mixing.rhat() < 1.02 && effective > 1000
        assert Math.abs(chains.sum { it.toList().count(test) } / 8000 - share) < 4 * Math.sqrt(share * (1 - share) / effective)
        true
    }
}
