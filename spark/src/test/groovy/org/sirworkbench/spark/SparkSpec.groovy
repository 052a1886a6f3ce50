package org.sirworkbench.spark

import java.nio.file.Path
import java.util.concurrent.CancellationException
import java.util.concurrent.CountDownLatch
import java.util.concurrent.TimeUnit
import java.util.function.DoubleConsumer
import org.sirworkbench.cli.SirCommand
import org.sirworkbench.cli.Terminal
import org.sirworkbench.diagnostic.Code
import org.sirworkbench.diagnostic.SirException
import org.sirworkbench.remote.ClusterRunner
import org.sirworkbench.work.Progress
import org.sirworkbench.work.Task
import org.sirworkbench.work.Workers
import spock.lang.Specification
import spock.lang.TempDir
import spock.lang.Timeout

/** ClusterSpec holds each kind of task to its bytes. These hold Spark to carrying them. */
@Timeout(120)
class SparkSpec extends Specification {
    static final CountDownLatch STOPPED = new CountDownLatch(2)

    @TempDir
    Path folder

    def 'a script prints the same results, warnings and error with Spark as without'() {
        given:
        def script = Path.of(System.getProperty('sir.project'), 'spark/src/it/batches.sir').text + '''
            def sinking = model { flow X >> none, 2 + (X < 3 ? log(X - 3) : 0); initial X: 30 }
            csv scenario { model sinking; time 0..40; stochastic runs: 4, seed: 1 }'''

        when:
        def here = sir(script)
        def there = sir(script, '--spark', 'local[2]')

        then:
        here.out.readLines().size() > 100
        here.status == 1
        here.err.contains('runs failed')
        here.err.contains('log(X - 3)')
        there == here
    }

    def 'the example that explains #code provokes it'() {
        given:
        def page = Path.of(System.getProperty('sir.project'), 'docs/codes.md').getText('UTF-8')
        def (command, shown) = (page =~ /(?s)### ${code.id()} .*?```sh\n(.*?)```\s*```text\n(.*?)```/)[0].tail()

        when:
        def result = sir(command.find(/(?s)(?<='END'\n).*(?=END)/) ?: '', '--spark', (command =~ /--spark '?([^' ]+)/)[0][1])

        then:
        result.err.contains(shown)
        result.err.contains("sir explain ${code.id()}")
        result.status == (code == Code.CLUSTER ? 1 : 0)

        where:
        code << [Code.CLUSTER, Code.STAYS_LOCAL]
    }

    @Timeout(10)
    def 'a master that is not there is an error within seconds'() {
        given:
        int port = new ServerSocket(0, 1, InetAddress.getByName('127.0.0.1')).withCloseable { it.localPort }

        when:
        def result = sir('println 1', '--spark', "spark://127.0.0.1:$port")

        then:
        result.status == 1
        result.out == ''
        result.err.contains("the Spark master at spark://127.0.0.1:$port cannot be reached")
    }

    def 'a URL that Spark does not know is an error'() {
        expect:
        sir('println 1', '--spark', 'local[two]').with { status == 1 && err.contains("could not start with the master 'local[two]'") }
    }

    def 'progress is heard while ranges run, an interruption stops them, and a failure of Spark is explained'() {
        given:
        def cluster = SparkCluster.connect('local[2]', [], null)
        def workers = new Workers(1, Progress.NONE, new ClusterRunner(cluster, null, null))
        def caller = Thread.currentThread()
        double heard = 0

        when:
        workers.spread(2, 1, new Endless(), { (heard += it) < 0.5 || caller.interrupt() }, null)

        then:
        thrown(CancellationException)
        Thread.interrupted()
        heard == 0.5d
        STOPPED.await(30, TimeUnit.SECONDS)

        when:
        workers.spread(2, 1, new Broken(), null)

        then:
        def fault = thrown(SirException)
        fault.diagnostics()*.code() == [Code.CLUSTER]
        fault.message.contains('no such library')

        cleanup:
        cluster.close()
    }

    static class Endless implements Task<Integer> {
        private static final long serialVersionUID = 1

        @Override
        Workers.Worker<Integer> worker(DoubleConsumer progress) {
            return { from, to ->
                progress.accept(0.25)
                try {
                    new CountDownLatch(1).await()
                } finally {
                    STOPPED.countDown()
                }
            }
        }
    }

    static class Broken implements Task<Integer> {
        private static final long serialVersionUID = 1

        @Override
        Workers.Worker<Integer> worker(DoubleConsumer progress) {
            throw new NoClassDefFoundError('no such library')
        }
    }

    private Map sir(String script, Object... options) {
        def (out, err) = [new ByteArrayOutputStream(), new ByteArrayOutputStream()]
        def file = folder.resolve('flu.sir').tap { it.setText(script, 'UTF-8') }
        int status = SirCommand.execute(new Terminal(new PrintStream(out, true, 'UTF-8'), new PrintStream(err, true, 'UTF-8'), false),
                ['run', file, '--headless', '--out', folder, *options]*.toString() as String[])
        [status: status, out: out.toString('UTF-8'), err: err.toString('UTF-8').replace(folder.toString() + File.separator, '')]
    }
}
