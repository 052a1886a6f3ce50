package org.sirworkbench.filter

import org.sirworkbench.ScriptSpecification
import spock.util.environment.RestoreSystemProperties

class LongSearchSpec extends ScriptSpecification {
    /** While a property is set it dawdles, until it finds that the search has been saved, and then interrupts itself. */
    static final String SCRIPT = '''def pace(t) {
            if (System.getProperty('saved')) {
                new File(System.getProperty('saved')).list()?.any { it.endsWith('.bin') } ? Thread.currentThread().interrupt() : Thread.sleep(4)
            }
            1
        }
        model { c = flow(none >> X, lam*pace(t)); params lam: 1; initial X: 0 }
        def s = scenario { stochastic method: 'binomial', dt: 1, seed: 1 }
        def best = fit(s, data('seen.csv'), particles: 300, starts: 6) { estimate lam: 0.1..20; observe y: poisson(mean: c) }
        println best.estimates.lam'''

    @RestoreSystemProperties
    def 'an interrupted fit ends as an unbroken one does on any threads, and is taken up only by the same script and data'() {
        given:
        def saved = folder.resolve('sir-searches').toFile()
        def write = { int last -> file('seen.csv', "day,y\n1,4\n2,$last\n") }
        write(6)
        def unbroken = run(SCRIPT, '--threads', 3)
        System.properties.putAll('sir.cache': folder.toString(), 'sir.build': 'one', saved: saved.path)

        when:
        def broken = run(SCRIPT, '--threads', 1)
        Thread.interrupted()
        System.clearProperty('saved')

        then:
        broken.out == ''
        saved.list().size() == 1

        when:
        def otherScript = run(SCRIPT + ' // edited')
        write(7)
        def otherData = run(SCRIPT)
        write(6)
        def resumed = run(SCRIPT)

        then:
        [otherScript, otherData, resumed].collect { it.err.contains('was interrupted before') } == [false, false, true]
        resumed.out == unbroken.out
        otherData.out != unbroken.out
        saved.list().size() == 0
    }
}
