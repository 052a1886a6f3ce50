package org.sirworkbench

import java.nio.file.Path
import org.sirworkbench.cli.SirCommand
import org.sirworkbench.cli.Terminal
import spock.lang.Specification
import spock.lang.TempDir

/** Runs scripts through the sir command, in this JVM. */
abstract class ScriptSpecification extends Specification {
    static final Path PROJECT = Path.of(System.getProperty('sir.project'))
    static final String SIR = '''model {
    infections = flow(S >> I, beta*S*I/N)
    flow I >> R, gamma*I
    params beta: 0.3, gamma: 0.1
    initial S: 999, I: 1
    time 0..400
}
'''

    @TempDir
    Path folder

    Map sir(Object... arguments) {
        def out = new ByteArrayOutputStream()
        def err = new ByteArrayOutputStream()
        int status = SirCommand.execute(new Terminal(new PrintStream(out, true, 'UTF-8'), new PrintStream(err, true, 'UTF-8'), false), arguments*.toString() as String[])
        [status: status, out: out.toString('UTF-8'), err: err.toString('UTF-8').replace(folder.toString() + File.separator, '')]
    }

    Path file(String name, String text) {
        def path = folder.resolve(name)
        path.parent.toFile().mkdirs()
        path.setText(text, 'UTF-8')
        path
    }

    Map run(String script, Object... options) {
        sir(['run', file('test.sir', script), '--headless', '--out', folder, *options] as Object[])
    }

    /** The numbers that a script prints, one a line. It must run without a fault. */
    List<Double> numbers(String script, Object... options) {
        def result = run(script, options)
        assert result.status == 0, result.err
        result.out.readLines().findAll { it.isDouble() }*.toDouble()
    }

    /** Standard error of a script that must be refused. */
    String refusal(String script, Object... options) {
        def result = run(script, options)
        assert result.status == 1, result.out + result.err
        assert !result.err.contains('\tat ') && !result.err.contains('SirScript')
        result.err
    }

    static boolean near(actual, expected, double tolerance = 1e-6) {
        def pairs = [[actual].flatten(), [expected].flatten()]
        assert pairs[0].size() == pairs[1].size() && pairs.transpose().every { a, b -> Math.abs((a as double) - (b as double)) <= tolerance * Math.abs(b as double) }, "$actual is not $expected"
        true
    }

    /** The final size of SIR, from its implicit equation. */
    static double finalSize(double r0, double susceptible, double infected) {
        double all = susceptible + infected
        (1..2000).inject(all) { size, round -> all - susceptible * Math.exp(-r0 * size / all) }
    }

    /** The peak of SIR, in closed form. */
    static double peakSize(double r0, double susceptible, double infected) {
        double threshold = (susceptible + infected) / r0
        susceptible + infected - threshold * (1 + Math.log(susceptible / threshold))
    }
}
