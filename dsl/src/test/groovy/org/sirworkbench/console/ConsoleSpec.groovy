package org.sirworkbench.console

import java.lang.ref.WeakReference
import javax.swing.JButton
import javax.swing.JDialog
import javax.swing.SwingUtilities
import javax.swing.text.StyleConstants

import org.sirworkbench.WindowSpecification
import org.sirworkbench.window.Desktop
import org.sirworkbench.window.PictureWindow
import org.sirworkbench.script.Product
import spock.lang.Requires

@Requires({ Desktop.available })
class ConsoleSpec extends WindowSpecification {
    def 'the starter runs, with its chart inline, and closing the chart leaves the console'() {
        expect:
        runInConsole(Product.starter()).contains('300.8')

        when:
        Desktop.call { piece { StyleConstants.getIcon(it) }.getAttribute('onClick').run() }
        def chart = window(PictureWindow)
        Desktop.call { chart.dispose() }

        then:
        showing() == [console.window()]
    }

    def 'an error reads as on the command line and links to its line'() {
        given:
        def script = SIR + 'scenario { params gama: 0.2 }'

        expect:
        runInConsole(script).trim() == refusal(script).replace('test.sir', 'untitled.sir').trim()

        when:
        Desktop.call { piece { it.getAttribute('onClick') }.getAttribute('onClick').run() }

        then:
        console.inputArea.selectedText == 'scenario { params gama: 0.2 }'
    }

    def 'a selection goes on from earlier runs, and a last value shows its summary'() {
        given:
        runInConsole(SIR + 'def base = scenario { }\nprintln 1')

        when:
        Desktop.call {
            console.inputArea.text = 'nonsense\nscenario(from: base) { params beta: 0.5 }'
            console.inputArea.select(9, 100)
            console.runSelectedScript(null)
        }

        then:
        finished().contains(String.format(Locale.ROOT, '%.1f', peakSize(5, 999, 1)))
    }

    def 'a selection takes only import statements from the lines above, and keeps its line and column'() {
        given:
        runInConsole('importRate = 2')

        when:
        def above = 'import java.time.Duration // for days\nimportRate *= 10\n/*\nimport no.Such\n*/\nimportRate++; '
        Desktop.call {
            console.inputArea.text = above + 'println "rate ${importRate*Duration.ofDays(1).toHours()}"; missing'
            console.inputArea.select(above.size(), 1000)
            console.runSelectedScript(null)
        }

        then:
        finished().contains('rate 48\n')
        output().contains('untitled.sir:6:74: error')
    }

    def 'a selection cannot change what an unsolved scenario reads'() {
        given:
        runInConsole('def k = 1; def rate(t) { k }\nmodel { dX = rate(t) }\ndef s = scenario { initial X: 0 }\nprintln scenario(from: s) {}.last("X")')

        when:
        Desktop.call {
            console.inputArea.text = 'k = 2; println s.last("X")'
            console.inputArea.selectAll()
            console.runSelectedScript(null)
        }

        then:
        finished().contains("'rate' reads 'k'")
    }

    def 'interrupt stops a long sweep'() {
        when:
        Desktop.call {
            console.inputArea.text = '''def s = scenario { model 'SEIRseasonal'; time 0..1000 }
                println 'begun'
                println sweep(s) { vary beta1: linspace(0, 0.2, 100000); measure x: last('I') }.size()'''
            console.runScript(null)
        }
        SOON.eventually { assert output().contains('begun') }
        Desktop.call { console.doInterrupt(null) }

        then:
        finished().contains('Interrupted')
    }

    def 'a file is read beside its data, asked about before edits are lost, and saved'() {
        given:
        file('cases.csv', 'day,n\n1,5\n2,7\n')
        def script = file('mine.sir', '')
        Desktop.call { console.loadScriptFile(script.toFile()) }

        expect:
        runInConsole("println data('cases.csv')['n'].sum()").contains('12')

        when:
        SwingUtilities.invokeLater { console.fileNewFile(null) }
        def yes = find(window(JDialog), JButton, 'Yes')
        Desktop.call { yes.doClick() }

        then:
        SOON.eventually { assert script.text.contains('cases.csv') }
    }

    @SuppressWarnings('ExplicitGarbageCollection')
    def 'two hundred runs leak neither windows nor classes'() {
        given:
        def loaders = []
        System.properties.put('loaders', { loaders << new WeakReference(it) })

        when:
        200.times { runInConsole(SIR + "System.properties.get('loaders').call(this.class.classLoader)\ndef s = scenario { params beta: 0.3 + $it/1000 }\n${it % 10 ? '' : 'plot s; explore s'}") }

        then:
        loaders.size() == 200
        showing().size() == 2
        SOON.eventually {
            System.gc()
            assert loaders.count { it.get() } < 10
        }

        cleanup:
        System.properties.remove('loaders')
    }

    private piece(Closure test) {
        def document = console.outputArea.styledDocument
        (0..<document.length).collect { document.getCharacterElement(it).attributes }.find(test)
    }
}
