package org.sirworkbench.filter

import java.nio.file.Path
import java.time.Duration
import java.util.concurrent.CancellationException
import org.hipparchus.special.Erf
import org.sirworkbench.observation.Family
import org.sirworkbench.stats.LogDensities
import org.sirworkbench.work.Progress
import org.sirworkbench.work.Workers
import spock.lang.Specification
import spock.lang.TempDir

class FilterPartsSpec extends Specification {
    @TempDir
    Path folder

    def 'the weights of #family are its log-densities, with no floor'() {
        given:
        def random = new Random(1)
        def choices = [[0, 2, 3, 3, 7.5, 40, -1], [0, 0.3, 0.3, 1, 2], [0, 0.2, 1]]
        double[][] arguments = choices.collect { some -> (1..200).collect { some[random.nextInt(some.size())] } }

        expect:
        (family == Family.LOG_NORMAL ? [3d] : [0d, 3d]).each { value ->
            double[] weights = [1d] * 200
            family.weigh(value, arguments, 0, 200, false, new double[Family.MOST_ARGUMENTS], weights)
            weights.eachWithIndex { weight, i ->
                double[] own = arguments*.getAt(i)
                assert family.admits(own, 0) && !family.rulesOut(value, own, 0)
                        ? Math.abs(weight - 1 - family.logDensity(value, own, 0)) < 1e-12
                        : weight == Double.NEGATIVE_INFINITY
            }
        }

        where:
        family << Family.values() - Family.LEAST_SQUARES
    }

    def "the tabled normal tail is Hipparchus's"() {
        expect:
        (-90..290).every {
            double z = it * 0.1013d
            double exact = Math.log(Erf.erfc(z / Math.sqrt(2)) / 2)
            Math.abs(LogDensities.roundedNormal(0, z + 0.5d, 1) - exact) < 1e-12 * (1 - exact)
        }
    }

    def 'likelihoods are averaged, not their logarithms, with a jackknife error'() {
        when: 'leaving out each of 1, 1 and 4 gives means of 2.5, 2.5 and 1'
        def mean = LogMean.of([1, 1, 4].collect { Math.log(it) - 5000 } as double[])

        then:
        Math.abs(mean.value() + 5000 - Math.log(2)) < 1e-9
        Math.abs(mean.se() - 2 / 3d * Math.log(2.5)) < 1e-9
    }

    def "an adjusted profile has the cutoff and ends that R's loess and lm give by the published recipe"() {
        given:
        double[] x = (0..20).collect { -3 + 0.3d * it }
        def profile = new AdjustedProfile(x, (0..20).collect { -x[it]**2 / 2 + noise * Math.sin(7 * (it + 1)**2) } as double[], 0.75)

        expect:
        Math.abs(profile.cutoff - cutoff) < 0.001
        Math.abs(profile.grid[profile.lower] - lower) < 0.02
        Math.abs(profile.grid[profile.upper] - upper) < 0.02

        where:
        noise || cutoff | lower | upper
        0     || 1.9207 | -1.96 | 1.96
        0.3   || 1.929285 | -1.896000 | 1.924500
    }

    def 'an interrupted batch goes on from its saved jobs, unless the key or the file has changed'() {
        given:
        def done = []
        def batch = { String key, int stop ->
            done.clear()
            new Jobs({ new Workers(1, Progress.NONE) }, 7, Checkpoint.in(folder, key, Duration.ZERO)).saved('task', 0, 4) { turn ->
                if (turn.index() == stop) {
                    throw new CancellationException()
                }
                done << turn.index()
                [turn.seed()] as double[]
            }*.toList()
        }
        def unbroken = batch('other', -1)

        when:
        batch('key', 2)

        then:
        thrown(CancellationException)
        batch('key', -1) == unbroken
        done == [2, 3]

        when:
        folder.toFile().eachFile { file -> file.bytes = file.bytes.tap { it[-1]++ } }

        then:
        batch('key', -1) == unbroken
        done == [0, 1, 2, 3]

        when:
        Checkpoint.in(folder, 'key').finish()

        then:
        folder.toFile().list().size() == 1
    }
}
