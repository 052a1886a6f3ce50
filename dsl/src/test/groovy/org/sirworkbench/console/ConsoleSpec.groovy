package org.sirworkbench.console

import groovy.console.ui.Console
import java.awt.Component
import java.awt.KeyboardFocusManager
import java.awt.event.KeyEvent
import java.lang.ref.WeakReference
import java.util.concurrent.CopyOnWriteArrayList
import java.util.function.Predicate
import java.util.prefs.Preferences
import javax.swing.AbstractButton
import javax.swing.JButton
import javax.swing.JDialog
import javax.swing.JEditorPane
import javax.swing.JFileChooser
import javax.swing.JList
import javax.swing.JMenu
import javax.swing.JTextArea
import javax.swing.JTextField
import javax.swing.KeyStroke
import javax.swing.SwingUtilities
import javax.swing.text.StyleConstants

import org.sirworkbench.WindowSpecification
import org.sirworkbench.window.Desktop
import org.sirworkbench.window.Logo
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
        editor.selectedText == 'scenario { params gama: 0.2 }'
    }

    def 'a selection goes on from earlier runs, and a last value shows its summary'() {
        given:
        runInConsole(SIR + 'def base = scenario { }\nprintln 1')

        when:
        Desktop.call {
            editor.text = 'nonsense\nscenario(from: base) { params beta: 0.5 }'
            editor.select(9, 100)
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
            editor.text = above + 'println "rate ${importRate*Duration.ofDays(1).toHours()}"; missing'
            editor.select(above.size(), 1000)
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
            editor.text = 'k = 2; println s.last("X")'
            editor.selectAll()
            console.runSelectedScript(null)
        }

        then:
        finished().contains("'rate' reads 'k'")
    }

    def 'Esc stops a long sweep'() {
        when:
        Desktop.call {
            editor.text = '''def s = scenario { model 'SEIRseasonal'; time 0..1000 }
                println 'begun'
                println sweep(s) { vary beta1: linspace(0, 0.2, 100000); measure x: last('I') }.size()'''
            console.runScript(null)
        }
        SOON.eventually { assert output().contains('begun') }
        press('ESCAPE')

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
        def question = window(JDialog)
        def yes = find(question, JButton, 'Yes')
        Desktop.call { yes.doClick() }

        then:
        question.title == Product.NAME
        SOON.eventually { assert script.text.contains('cases.csv') }
    }

    def 'Ctrl+Enter runs statement after statement, and moves on'() {
        given:
        edit(SIR + """
            // A comment is passed over.
            def base = scenario { params beta: twice(0.25) }
            println base
                .last('R').round(1)
            def twice(x) { 2*x }
            println missing
            println 'not reached'""".stripIndent())

        when:
        press('ctrl ENTER')

        then:
        Desktop.call { editor.caretLineNumber } == 9

        when:
        // In one go, so that all are waiting before the first has failed.
        Desktop.call { 5.times { press('ctrl ENTER') } }

        then:
        finished().contains(String.format(Locale.ROOT, '\n%.1f\n', finalSize(5, 999, 1)))
        output().contains('untitled.sir:14:9: error')
        !output().contains('Peak') && !output().contains('not reached')
    }

    def 'a statement uses functions as they now stand, and outlives a faulty model'() {
        given:
        runInConsole('def f() { 1 }\ndef g() { f() }\nmodel { dX = 1; dX = 2 }')
        edit('def f() { 2 }\ndef g() { f() }\nprintln "g is ${g()}"', -1)

        when:
        press('ctrl ENTER')

        then:
        finished().endsWith('g is 2\n')
        Desktop.call { console.statusLabel.text }.startsWith('Done')
    }

    def 'typing brings up the options of a word, and Enter takes one'() {
        given:
        edit('plot base, ', -1)

        when:
        type('sho')
        SOON.eventually { assert Desktop.call { editor.completion().popupVisible } }
        press('ENTER')

        then:
        editor.text == 'plot base, show: '
    }

    def 'Ctrl+Space opens the list, though the keyboard also types a space'() {
        given:
        edit('plot base, l', -1)

        when:
        press('control SPACE')
        send(new KeyEvent(editor, KeyEvent.KEY_TYPED, 0, KeyEvent.CTRL_DOWN_MASK, KeyEvent.VK_UNDEFINED, ' ' as char))

        then:
        Desktop.call { editor.completion().popupVisible }
        editor.text == 'plot base, l'

        cleanup:
        Desktop.call { editor.completion().hideChildWindows() }
    }

    def 'Ctrl+Shift+C makes a comment, and Ctrl+Shift+Enter runs the rest'() {
        given:
        edit('println "one"\nprintln "two"')

        when:
        press('ctrl shift C')
        press('ctrl shift ENTER')

        then:
        finished() == 'two\n'
    }

    def 'Tab completes #typed'() {
        given:
        edit(SIR + typed, -1)

        when:
        press('TAB')

        then:
        SOON.eventually { assert Desktop.call { editor.text } == SIR + completed }

        where:
        typed                                | completed
        'scen'                               | 'scenario'
        'scenario { params gam'              | 'scenario { params gamma: '
        'scenario { after(3) { infecti'      | 'scenario { after(3) { infections'
        "plot show: ['infec"                 | "plot show: ['infections"
        "scenario { model 'SEIR'; params si" | "scenario { model 'SEIR'; params sigma: "
        'def lockdown = 1; plot lockd'       | 'def lockdown = 1; plot lockdown'
        'base.attackR'                       | 'base.attackRate'
        ''                                   | '    '
    }

    def 'a fault is underlined as one types, and the line goes when it is mended'() {
        when:
        edit(SIR + 'scenario { params gama: 0.2 }')

        then:
        SOON.eventually { assert underlined() == ['gama'] }
        find(console.window(), JTextArea, 'fault').text.contains("did you mean 'gamma'?")

        when:
        edit(SIR + 'scenario { params gamma: 0.2 }')

        then:
        SOON.eventually { assert underlined() == [] }
        output() == ''
    }

    def 'words are coloured where they are words'() {
        given:
        edit("def data = data('a.csv'); plot data, time: base.time // plot it")

        expect:
        Desktop.call {
            def tokens = []
            for (def token = editor.getTokenListForLine(0); token?.paintable; token = token.nextToken) {
                tokens << [token.type, token.offset]
            }
            tokens.findAll { it[0] == WordColours.WORD }*.last()
        } == [11, 26]
    }

    def 'a block is indented as it is typed, and Ctrl+I indents again'() {
        given:
        edit('model {', -1)

        when:
        press('ENTER')
        type('dX = 1')

        then:
        editor.text.trim() == 'model {\n    dX = 1\n}'

        when:
        edit('  model {\ndX = 1\n+ 2\n    }')
        press('ctrl I')

        then:
        editor.text == 'model {\n    dX = 1\n        + 2\n}'
    }

    def 'F1 marks the word at the caret in the manual'() {
        given:
        edit('scenario { during(1..2) { beta *= 0.5 } }', 13)

        when:
        press('F1')
        def page = find(window(Manual), JEditorPane)

        then:
        SOON.eventually {
            assert Desktop.call { page.highlighter.highlights.collect { page.getText(it.startOffset, it.endOffset - it.startOffset) } }.any { it.contains('during(') }
        }
    }

    def 'the list of models and scenarios leads to their lines'() {
        given:
        def list = find(console.window(), JList, 'outline')
        edit("model('Flu') { dX = 1 }\n\ndef base = scenario('No action') { model 'SIR' }\nscenario { }")

        expect:
        SOON.eventually {
            assert Desktop.call { (0..<list.model.size).collect { list.model.getElementAt(it).toString() } } == ['Model: Flu', 'Scenario base: No action', 'Scenario on line 4']
        }

        when:
        press('ctrl shift O')
        press('DOWN', list)
        Desktop.call { editor.forceReparsing(0) }
        press('ENTER', list)

        then:
        editor.caretLineNumber == 2
    }

    def 'find and replace work on the script'() {
        given:
        edit('beta + beta2 + beta')
        press('ctrl H')

        when:
        Desktop.call {
            find(console.window(), JTextField, 'Find').text = 'beta'
            find(console.window(), JTextField, 'Replace with').text = 'b'
            ['Whole name', 'All', 'Close'].each { find(console.window(), AbstractButton, it).doClick(0) }
        }

        then:
        editor.text == 'b + beta2 + b'
    }

    def 'what is saved is a link, old output goes when another file opens, and both files are recent'() {
        given:
        def opened = new CopyOnWriteArrayList()
        console.opener = { opened << it } as Predicate
        def scripts = [file('a.sir', "report('R', to: 'r.html') { text 'Hello' }"), file('b.sir', '')]
        Desktop.call { console.loadScriptFile(scripts[0].toFile()) }
        press('ctrl R')
        finished()

        when:
        Desktop.call { piece { it.getAttribute('onClick') }.getAttribute('onClick').run() }

        then:
        SOON.eventually { assert opened == [folder.resolve('r.html')] }

        when:
        Desktop.call { console.loadScriptFile(scripts[1].toFile()) }
        def menu = find(console.window(), JMenu, 'Recent Files')
        Desktop.call { menu.selected = true }

        then:
        output() == ''
        menu.menuComponents*.text.take(2) == scripts.reverse()*.toString()

        when:
        Desktop.call {
            menu.getItem(1).doClick(0)
            menu.selected = false
        }

        then:
        console.window().title == "a.sir - $Product.NAME"
    }

    def 'Save As takes the data of an example along, and keeps a file of that name'() {
        given:
        def example = Product.examples().fitting.find { it.toString().endsWith('boarding-school.sir') }
        def mine = file('boarding-school.csv', 'mine')
        Desktop.call { console.openText(example.text, example) }

        when:
        SwingUtilities.invokeLater { console.fileSaveAs(null) }
        def chooser = find(window(JDialog), JFileChooser)
        Desktop.call {
            chooser.selectedFile = folder.resolve('school.sir').toFile()
            chooser.approveSelection()
        }

        then:
        SOON.eventually { assert Desktop.call { console.window().title } == "school.sir - $Product.NAME" }
        mine.text == 'mine'
        folder.resolve('boarding-school-2.csv').bytes == example.resolveSibling('boarding-school.csv').bytes
        folder.resolve('school.sir').text == example.text.replace("'boarding-school.csv'", "'boarding-school-2.csv'")
    }

    def 'the window has our name and icon, and the preferences of GroovyConsole are neither read nor stored'() {
        expect:
        console.window().iconImages == Logo.images()
        Desktop.call { parts(console.window()).collectMany { part -> ['text', 'toolTipText'].collect { part.hasProperty(it) ? part[it] : null } } }.every { !it?.contains('Groovy') }
        [Console.prefs, Preferences.userNodeForPackage(Console)].every { it.class.enclosingClass == MemoryPreferences }
    }

    @SuppressWarnings('ExplicitGarbageCollection')
    def 'forty runs leak neither windows nor classes'() {
        given:
        def loaders = []
        System.properties.put('loaders', { loaders << new WeakReference(it) })

        when:
        40.times { runInConsole(SIR + "System.properties.get('loaders').call(this.class.classLoader)\ndef s = scenario { params beta: 0.3 + $it/1000 }\n${it % 20 ? '' : 'plot s; explore s'}") }

        then:
        loaders.size() == 40
        showing().size() == 2
        SOON.eventually {
            System.gc()
            assert loaders.count { it.get() } < 8
        }

        cleanup:
        System.properties.remove('loaders')
    }

    private getEditor() {
        console.editor()
    }

    /** @param caret -1 for the end */
    private void edit(String text, int caret = 0) {
        Desktop.call {
            editor.text = text
            editor.caretPosition = caret < 0 ? text.size() : caret
        }
    }

    /** Keys go straight to the component, for a display with no window manager gives none the focus. */
    private void press(String name, Component target = editor) {
        def key = KeyStroke.getKeyStroke(name.replace('ctrl', System.getProperty('os.name').startsWith('Mac') ? 'meta' : 'ctrl'))
        send(new KeyEvent(target, KeyEvent.KEY_PRESSED, 0, key.modifiers, key.keyCode, KeyEvent.CHAR_UNDEFINED))
    }

    private void type(String text) {
        text.toCharArray().each { send(new KeyEvent(editor, KeyEvent.KEY_TYPED, 0, 0, KeyEvent.VK_UNDEFINED, it)) }
    }

    private static void send(KeyEvent event) {
        Desktop.call { KeyboardFocusManager.currentKeyboardFocusManager.redispatchEvent(event.component, event) }
    }

    private List<String> underlined() {
        Desktop.call { editor.parserNotices.collect { editor.getText(it.offset, it.length) } }
    }

    private piece(Closure test) {
        def document = console.outputArea.styledDocument
        (0..<document.length).collect { document.getCharacterElement(it).attributes }.find(test)
    }
}
