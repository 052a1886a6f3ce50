package org.sirworkbench.remote

import java.util.concurrent.CancellationException
import java.util.concurrent.CountDownLatch
import java.util.concurrent.TimeUnit
import java.util.function.DoubleConsumer
import org.sirworkbench.ScriptSpecification
import org.sirworkbench.cli.Job
import org.sirworkbench.cli.Terminal
import org.sirworkbench.cli.Windows
import org.sirworkbench.script.Options
import org.sirworkbench.work.Progress
import org.sirworkbench.work.Task
import org.sirworkbench.work.ThreadRunner
import org.sirworkbench.work.Workers
import spock.lang.AutoCleanup

/** Work that is written as bytes and read back gives what threads give. */
class ClusterSpec extends ScriptSpecification {
    static final String DECAY = '''model { flow X >> none, mu*X; params mu: 0.3; initial X: 40; time 0..5 }
        def d = data(day: 1..5, y: [31, 20, 17, 11, 9], share: [1, 0.9, 1, 0.8, 1])
        def seen = scenario { stochastic method: 'binomial', dt: 1, seed: 1 }
        '''
    static final String LINES = "observe y: poisson(mean: share*X); derive half: log(2)/mu, left: last('X')"
    static final CountDownLatch BEGUN = new CountDownLatch(1)
    static final CountDownLatch STOPPED = new CountDownLatch(1)

    @AutoCleanup
    def cluster = new ByteCluster()

    def '#what come back the same to the bit'() {
        when:
        def (here, there) = [Optional.empty(), Optional.of(cluster)].collect { outputs(script, it) }

        then:
        here.done
        here.out.length() > 40
        there == here
        cluster.sent.toSet() == tasks.toSet()

        where:
        what                | tasks                                           | script
        'sweeps'            | ['MeasureTask', 'BandTask']                     | SIR + '''
            def s = scenario { time 0..60, step: 20; params beta: steps(0: b, 30: 0.2), b: 0.4; when(I > 100) { gamma *= 2 } }
            csv sweep(s) { vary b: linspace(0.1, 0.6, 20); measure x: peak('I'), y: total('infections'), z: r0 }
            csv sweep(s, samples: 40, seed: 1) { vary gamma: uniform(0.1, 1) }'''
        'merged bands'      | ['BandTask']                                    | '''
            model { dX = -X/2; initial X: 1; time 0..1 }
            csv sweep(scenario {}) { vary X: linspace(0, 2, 70_001) }'''
        'runs that fail'    | ['MeasureTask', 'BandTask']                     | '''
            model { dX = sqrt(k); params k: 1; initial X: 1; time 0..2 }
            csv sweep(scenario {}) { vary k: linspace(-1, 2, 40); measure x: last('X') }
            csv sweep(scenario {}) { vary k: linspace(-1, 2, 40) }'''
        'groups and stages' | ['MeasureTask']                                 | '''
            model { strata age: ['young', 'old']; flow E[age] >> R[age], stay: erlang(mean: 4, stages: n); params n: 2; initial E: 20; time 0..4 }
            csv sweep(scenario { stochastic runs: 3, seed: 1 }) { vary n: [1, 3]; measure x: last('R[old]') }'''
        'ensembles'         | ['BandTask', 'ValuesAt', 'EveryRow']            | SIR + '''
            def s = scenario { time 0..60, step: 20; stochastic runs: 12, seed: 1 }
            csv s; csv s, runs: true; summary s
            println s.quantile('I', 13.5, 0.9)'''
        'fits'              | ['Starts', 'ProfileSides']                      | DECAY + """
            def f = fit(scenario {}, d, seed: 1) { estimate mu: 0.01..2, X: 10..100; $LINES }
            csv f; ['mu', 'left'].each { println f.interval(it) }"""
        'chains'            | ['Starts', 'Landmarks', 'Round', 'Posterior']   | DECAY + """
            csv posterior(scenario {}, d, draws: 100, seed: 1) { prior mu: normal(0.4, 0.3, min: 0); $LINES }"""
        'iterated filters'  | ['JobBatch']                                    | DECAY + """
            def f = fit(seen, d, starts: 2, particles: 20, seed: 1) { estimate mu: 0.01..2; observe y: poisson(mean: X); derive half: log(2)/mu }
            csv f; println f.interval('half')"""
        'particle chains'   | ['JobBatch', 'Round']                           | DECAY + '''
            def p = posterior(seen, d, draws: 10, particles: 10, seed: 1) { prior mu: normal(0.4, 0.3, min: 0); observe y: poisson(mean: X) }
            csv p; csv forecast(p, until: 7, seed: 1)'''
    }

    def 'a fault in a run is shown at its line, as on this machine'() {
        when:
        def script = '''model { flow X >> none, 2*sqrt(X - 0.5) + (X < 3 ? log(X - 3) : 0)
            initial X: 30 }
            csv scenario { time 0..20; stochastic runs: 8, seed: 1 }'''
        def (here, there) = [Optional.empty(), Optional.of(cluster)].collect { outputs(script, it) }

        then:
        !there.done
        there.err.contains('test.sir:1:')
        there == here
        cluster.sent == ['BandTask']
    }

    def 'a model that calls a function of the script stays here, and says so once'() {
        when:
        def script = '''def rate(x) { x/2 }
            model { dX = -k*rate(X); params k: 1; initial X: 1; time 0..2 }
            2.times { csv sweep(scenario {}) { vary k: [1, 2, 3]; measure x: last('X') } }'''
        def (here, there) = [Optional.empty(), Optional.of(cluster)].collect { outputs(script, it) }

        then:
        there.out == here.out
        here.err == ''
        there.err.count('W702') == 1
        there.err =~ /test.sir:3:\d+: warning: the work stays on this machine: .* function 'rate'/
        cluster.sent.empty
    }

    def 'exact runs that would take hours are refused here, and only warned of on a cluster'() {
        when:
        def script = SIR + "println scenario { initial S: 1e9, I: 1000; stochastic runs: 1000, seed: 1 }.runs.size()"
        def (here, there) = [Optional.empty(), Optional.of(cluster)].collect { outputs(script, it) }

        then:
        !here.done && here.err.contains('E111')
        there.done && there.err.contains('W309')
    }

    def 'an installation without the module says how to get it'() {
        expect:
        refusal(SIR, '--spark', 'local').with { contains('E701') && contains('mvn -Pspark package') }
    }

    def 'progress within ranges is heard once, though a range is done twice'() {
        given:
        def heard = []
        def results = []

        when:
        new Workers(1, Progress.NONE, new ClusterRunner(cluster, new ThreadRunner(1), null))
                .spread(5, 2, new Counting(), { heard << it }, { results << it })

        then:
        results == [1, 5, 4]
        heard == [1d] * 5
    }

    def 'a server that is interrupted stops its work'() {
        given:
        Throwable thrown = null
        def thread = Thread.start {
            try {
                new RangeServer().answer('', { TaskBytes.write(new Endless()) }, 0, 1, null)
            } catch (CancellationException stopped) {
                thrown = stopped
            }
        }

        when:
        BEGUN.await()
        thread.interrupt()
        thread.join()

        then:
        thrown
        STOPPED.await(30, TimeUnit.SECONDS)
    }

    static class Counting implements Task<Integer> {
        private static final long serialVersionUID = 1

        @Override
        Workers.Worker<Integer> worker(DoubleConsumer progress) {
            return { from, to -> (from..<to).each { progress.accept(1) }.sum() }
        }
    }

    static class Endless implements Task<Integer> {
        private static final long serialVersionUID = 1

        @Override
        Workers.Worker<Integer> worker(DoubleConsumer progress) {
            return { from, to ->
                BEGUN.countDown()
                try {
                    new CountDownLatch(1).await()
                } finally {
                    STOPPED.countDown()
                }
            }
        }
    }

    private Map outputs(String script, Optional<Cluster> where) {
        def (out, err) = [new ByteArrayOutputStream(), new ByteArrayOutputStream()]
        def terminal = new Terminal(new PrintStream(out, true, 'UTF-8'), new PrintStream(err, true, 'UTF-8'), false)
        def options = new Options(folder, [:], [], Optional.empty(), 2, false, where)
        boolean done = new Job(terminal, options, new Windows(true), Optional.empty(), false).run(file('test.sir', script))
        [done: done, out: out.toString('UTF-8'), err: err.toString('UTF-8')]
    }
}
