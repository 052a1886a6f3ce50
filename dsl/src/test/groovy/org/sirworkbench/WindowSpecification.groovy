package org.sirworkbench

import java.awt.Component
import java.awt.Container
import java.awt.Window
import javax.swing.JMenu

import org.sirworkbench.window.Desktop
import org.sirworkbench.console.ConsoleLauncher
import org.sirworkbench.console.SirConsole
import spock.lang.Shared
import spock.util.concurrent.PollingConditions

/** Drives real windows, starting from one console that the features of a spec share. */
abstract class WindowSpecification extends ScriptSpecification {
    static final PollingConditions SOON = new PollingConditions(timeout: 30, delay: 0.02)

    @Shared
    SirConsole console

    def setupSpec() {
        console = Desktop.call { ConsoleLauncher.open() }
    }

    def cleanup() {
        Desktop.call {
            showing().findAll { it != console.window() }*.dispose()
            console.dirty = false
            console.fileNewFile(null)
        }
        SOON.eventually { assert Desktop.call { !console.scriptRunning } }
    }

    def cleanupSpec() {
        Desktop.call {
            console.exit(null)
            Window.windows*.dispose()
        }
    }

    static List parts(Component part) {
        [part] + (part instanceof JMenu ? part.menuComponents : part instanceof Container ? part.components : []).collectMany { parts(it) }
    }

    static <T> T find(Component within, Class<T> kind, String name = null) {
        Desktop.call { parts(within).find { kind.isInstance(it) && (name == null || it.name == name || (it.hasProperty('text') && it.text == name)) } }
    }

    static <T> T window(Class<T> kind) {
        SOON.eventually { assert showing().any { kind.isInstance(it) } }
        showing().find { kind.isInstance(it) }
    }

    static List<Window> showing() {
        Window.windows.findAll { it.showing }
    }

    String output() {
        Desktop.call { console.outputArea.document.with { getText(0, length) } }
    }

    String runInConsole(String script) {
        Desktop.call {
            console.editor().text = script
            console.runScript(null)
        }
        finished()
    }

    String finished() {
        SOON.eventually { assert Desktop.call { !console.scriptRunning && console.statusLabel.text.contains(' after ') } }
        output()
    }
}
