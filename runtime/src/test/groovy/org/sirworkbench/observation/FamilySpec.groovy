package org.sirworkbench.observation

import org.sirworkbench.stats.RandomStreams
import spock.lang.Specification

class FamilySpec extends Specification {
    static final int DRAWS = 20_000

    def 'the chances of #family #arguments sum to 1, and its draws follow them'() {
        given:
        double[] given = arguments
        def random = RandomStreams.of(1, 0)
        def chances = (0..400).collect { Math.exp(family.logDensity(it, given, 0)) }.findAll { !it.naN }
        def seen = (1..DRAWS).countBy { family.draw(random, given, 0) as int }
        double total = 0
        double gap = chances.indices.collect { Math.abs(total += chances[it] - seen.getOrDefault(it, 0) / DRAWS) }.max()

        expect: 'the Kolmogorov distance is below its 99.9% point'
        Math.abs(chances.sum() - 1) < 1e-9
        gap < 1.95 / Math.sqrt(DRAWS)

        where:
        family                   | arguments
        Family.POISSON           | [12.5]
        Family.NEGATIVE_BINOMIAL | [8, 0.7]
        Family.NEGATIVE_BINOMIAL | [0, 3]
        Family.BINOMIAL          | [60, 0.8]
        Family.BINOMIAL          | [9, 1]
        Family.BETA_BINOMIAL     | [40, 0.3, 0.2]
        Family.BETA_BINOMIAL     | [40, 0.02, 0.9]
        Family.BETA_BINOMIAL     | [40, 0, 0.5]
        Family.ROUNDED_NORMAL    | [2.2, 5]
        Family.ROUNDED_NORMAL    | [3.2, 0]
    }

    def 'draws of #family are standard normal as residuals'() {
        given:
        double[] given = [30, 0.8]
        def random = RandomStreams.of(1, 0)
        def residuals = (1..DRAWS).collect { family.residual(family.draw(random, given, 0), given, 0) }

        expect:
        Math.abs(residuals.average()) < 0.03
        Math.abs(residuals.count { Math.abs(it) < 1.96 } / DRAWS - 0.95) < 0.006

        where:
        family << [Family.NORMAL, Family.LOG_NORMAL]
    }
}
