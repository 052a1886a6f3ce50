package org.sirworkbench.cli

import static org.sirworkbench.cli.RunningCommand.SOON

import java.nio.channels.Channels
import java.nio.channels.Pipe
import org.sirworkbench.ScriptSpecification
import spock.lang.Requires

class TerminalSpec extends ScriptSpecification {
    static final String PRINTS_THEN_SAVES = SIR + "println 'one'; println 'two'; csv scenario { time 0..9 }, to: 'late.csv'"

    def err = new ByteArrayOutputStream()

    @Requires({ !os.windows })
    def 'when the reader of standard output leaves, the files are still written'() {
        given:
        def pipe = Pipe.open()
        pipe.source().close()

        expect:
        Channels.newOutputStream(pipe.sink()).withCloseable { runInto(it) } == 0
        err.toString() == ''
        folder.resolve('late.csv').readLines().size() == 11
    }

    def 'when standard output is full, the command says so once and fails'() {
        given:
        def full = new OutputStream() {
            @Override
            void write(int value) {
                throw new IOException('No space left on device')
            }
        }

        expect:
        runInto(full) == 1
        err.toString().count('cannot write to standard output: No space left on device') == 1
        folder.resolve('late.csv').readLines().size() == 11
    }

    @Requires({ os.linux })
    def '--csv #name is the same as --csv -'() {
        expect:
        run(PRINTS_THEN_SAVES, '--csv', name) == run(PRINTS_THEN_SAVES, '--csv', '-')

        where:
        name << ['/dev/stdout', '/dev/fd/1', '/proc/self/fd/1']
    }

    @Requires({ !env.NO_COLOR && env.TERM != 'dumb' })
    def 'errors are in colour only for a person'() {
        when:
        SirCommand.execute(new Terminal(System.out, new PrintStream(err), interactive), file('a.sir', 'nonsense()').toString(), '--headless')

        then:
        err.toString().contains('\u001b[') == interactive

        where:
        interactive << [true, false]
    }

    def 'a progress bar appears once work has gone on, and wipes itself away'() {
        given:
        def bars = new ProgressBars('Sweeping', new PrintStream(err, true))

        when:
        bars.update(10, 10)

        then:
        err.size() == 0

        when:
        SOON.eventually {
            bars.update(4, 10)
            assert err.toString() =~ /Sweeping +40%/
        }
        bars.update(10, 10)

        then:
        err.toString() =~ /\r +\r$/
    }

    private int runInto(OutputStream out) {
        SirCommand.execute(Terminal.of(out, err), file('a.sir', PRINTS_THEN_SAVES).toString(), '--headless', '--out', folder.toString())
    }
}
