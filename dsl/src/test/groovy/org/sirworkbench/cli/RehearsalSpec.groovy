package org.sirworkbench.cli

import spock.lang.Specification

class RehearsalSpec extends Specification {
    def 'the rehearsal gets as far as its last row, which is on the logistic curve'() {
        given:
        def rows = new StringWriter()

        when:
        Rehearsal.play(rows)

        then:
        Math.abs(rows.toString().readLines()[-1].split(',')[2].toDouble() - 10 / (1 + 9 * Math.exp(-0.5))) < 1e-6
    }
}
