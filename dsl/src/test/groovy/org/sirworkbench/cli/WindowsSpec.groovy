package org.sirworkbench.cli

import static org.sirworkbench.WindowSpecification.find
import static org.sirworkbench.WindowSpecification.parts
import static org.sirworkbench.WindowSpecification.showing
import static org.sirworkbench.WindowSpecification.window
import static org.sirworkbench.cli.RunningCommand.SOON

import java.awt.event.WindowEvent
import java.nio.file.Files
import java.nio.file.StandardCopyOption
import javax.swing.JFrame
import javax.swing.JSlider
import javax.swing.text.JTextComponent
import org.sirworkbench.ScriptSpecification
import org.sirworkbench.window.Desktop
import org.sirworkbench.window.PictureWindow
import org.sirworkbench.explorer.window.ExplorerWindow
import spock.lang.Requires

@Requires({ Desktop.available })
class WindowsSpec extends ScriptSpecification {
    RunningCommand command
    List<PrintStream> streams = [System.out, System.err]

    def cleanup() {
        // The console takes them over.
        System.out = streams[0]
        System.err = streams[1]
        command?.close()
        closeAll()
    }

    def 'a run shows its picture in place of saving it, and ends when the window is closed'() {
        when:
        command = new RunningCommand(file('a.sir', plots('One')), '--out', folder)

        then:
        window(PictureWindow).title == 'One'
        !command.done

        when:
        closeAll()

        then:
        command.status() == 0
        folder.toFile().list() as List == ['a.sir']
    }

    def '--watch reuses windows, reopens closed ones, and closes spare ones only after a good run'() {
        given:
        command = new RunningCommand(file('a.sir', plots('A', 'B', 'C')), '--watch', '--out', folder)
        command.awaitRuns(1)
        def first = showing()

        when:
        rerun('nonsense()', 2)

        then:
        showing()*.title == ['A', 'B', 'C']

        when:
        Desktop.call { first[1].dispose() }
        rerun(plots('D', 'E'), 3)

        then:
        SOON.eventually { assert showing()*.title == ['D', 'E'] }
        showing()[0].is(first[0])
    }

    def '--watch gives the sliders of the new script to the same window'() {
        given:
        command = new RunningCommand(file('a.sir', SIR + 'explore scenario { }'), '--watch', '--out', folder)
        command.awaitRuns(1)
        def explorer = window(ExplorerWindow)

        when:
        rerun(SIR.replace('gamma', 'nu') + 'explore scenario { }', 2)

        then:
        showing() == [explorer]
        SOON.eventually { assert find(explorer, JSlider, 'nu') && !find(explorer, JSlider, 'gamma') }
    }

    def 'console opens the file that is named'() {
        when:
        command = new RunningCommand('console', file('a.sir', 'println 12345'))
        def frame = window(JFrame)

        then:
        SOON.eventually { assert Desktop.call { parts(frame).any { it instanceof JTextComponent && it.text == 'println 12345' } } }

        when:
        closeAll()

        then:
        command.status() == 0
    }

    private static String plots(String... titles) {
        SIR + 'def s = scenario { }\n' + titles.collect { "plot s, title: '$it'\n" }.join()
    }

    private void rerun(String script, int count) {
        Files.move(file('draft', script), folder.resolve('a.sir'), StandardCopyOption.ATOMIC_MOVE)
        command.awaitRuns(count)
    }

    private static void closeAll() {
        Desktop.call { showing().each { it.dispatchEvent(new WindowEvent(it, WindowEvent.WINDOW_CLOSING)) } }
    }
}
