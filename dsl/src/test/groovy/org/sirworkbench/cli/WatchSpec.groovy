package org.sirworkbench.cli

import java.nio.file.Files
import java.nio.file.StandardCopyOption
import org.sirworkbench.ScriptSpecification
import spock.lang.AutoCleanup

class WatchSpec extends ScriptSpecification {
    @AutoCleanup
    RunningCommand command

    def 'each save of the script or of what it reads runs it again, also after a fault'() {
        given:
        file('model.sir', SIR)
        def script = "include 'model.sir'\nprintln scenario { }.r0"
        command = new RunningCommand('run', file('a.sir', script), '--watch', '--headless', '--out', folder)

        when:
        [
            ['model.sir', SIR.replace('0.3', '0.5')],
            ['a.sir', 'nonsense()'],
            ['a.sir', script.replace('{ }', '{ params gamma: 0.25 }')],
        ].eachWithIndex { edit, runs ->
            command.awaitRuns(runs + 1)
            save(*edit)
        }
        command.awaitRuns(4)

        then:
        near(command.out.toString().readLines().findAll { it.isDouble() }*.toDouble(), [3, 5, 2])
        command.err.toString().contains('a.sir:1')
    }

    def 'a missing input is waited for, and an interruption is no success'() {
        given:
        command = new RunningCommand('run', file('a.sir', "include 'later.sir'"), '--watch', '--headless', '--out', folder)
        command.awaitRuns(1)

        when:
        save('later.sir', 'println 42')
        command.awaitRuns(2)
        command.close()

        then:
        command.out.toString().readLines() == ['42']
        command.status() == 1
        command.err.toString().readLines().last() == 'sir: interrupted before the end'
    }

    private void save(String name, String text) {
        Files.move(file('draft', text), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE)
    }
}
