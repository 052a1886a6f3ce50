package org.sirworkbench.explorer

import java.awt.Component
import java.awt.GraphicsEnvironment
import java.awt.Window
import java.awt.event.MouseEvent
import java.util.concurrent.atomic.AtomicBoolean
import javax.swing.AbstractButton
import javax.swing.JComboBox
import javax.swing.JComponent
import javax.swing.JTabbedPane
import javax.swing.JTable
import javax.swing.JTextField
import javax.swing.KeyStroke
import javax.swing.RepaintManager
import javax.swing.SwingUtilities
import javax.xml.parsers.DocumentBuilderFactory

import org.apache.batik.svggen.DefaultExtensionHandler
import org.apache.batik.svggen.DefaultImageHandler
import org.apache.batik.svggen.SVGGraphics2D
import org.sirworkbench.WindowSpecification
import spock.lang.Requires

/** The explorer's other views and the pointer on its charts, read from what is on screen. */
@Requires({ !GraphicsEnvironment.headless })
class ExplorerViewsSpec extends WindowSpecification {
    Window explorer

    def 'statistics follow a value, and stand beside those of a pinned run'() {
        given:
        explore(SIR + 'explore scenario { }')

        when:
        view('Statistics')

        then:
        SOON.eventually { assert shows(peakSize(3, 999, 1)) }

        when:
        onScreen { find(explorer, AbstractButton, 'Pin curves').doClick() }
        type('beta', '0.5')

        then:
        SOON.eventually { assert shows(peakSize(3, 999, 1)) && shows(peakSize(5, 999, 1)) }
    }

    def 'the model view lists the present values, and the phase plane takes other axes'() {
        given:
        explore(SIR + 'explore scenario { }')

        when:
        view('Model')
        type('beta', '0.4321')

        then:
        SOON.eventually { assert cells().contains('0.4321') }

        when:
        view('Phase plane')
        onScreen { find(explorer, JComboBox, 'Across').selectedItem = 'R' }

        then:
        SOON.eventually { assert onScreen { parts(explorer).any { it.accessibleContext?.accessibleDescription?.startsWith('The path of I against R') } } }
    }

    def 'the pointer reads true values, through a zoom and back, of the series that are not hidden'() {
        given:
        explore('model { flow A >> B, 0.1*A; initial A: 100, B: 0; time 0..20 }\nexplore scenario { }')
        def chart = find(explorer, JComponent, 'Time series')
        SOON.eventually { assert pointAt(chart, 0.5).size() == 3 }
        def (middle, right) = [0.5, 0.8].collect { pointAt(chart, it)[0] }

        when:
        mouse(chart, MouseEvent.MOUSE_PRESSED, 0.5)
        mouse(chart, MouseEvent.MOUSE_DRAGGED, 0.8)
        mouse(chart, MouseEvent.MOUSE_RELEASED, 0.8)
        def (time, a, b) = pointAt(chart, 0.5)

        then:
        time > middle + 1 && time < right - 1
        near([a, b], [100 * Math.exp(-0.1 * time), 100 - 100 * Math.exp(-0.1 * time)], 5e-3)

        when:
        ['ESCAPE', 'typed 1'].each { key -> onScreen { chart.getActionForKeyStroke(KeyStroke.getKeyStroke(key)).actionPerformed(null) } }
        def left = pointAt(chart, 0.5)

        then: 'the axis has moved a little, for its labels are shorter'
        Math.abs(left[0] - middle) < 0.5
        near(left.tail(), 100 - 100 * Math.exp(-0.1 * left[0]), 5e-3)
    }

    def 'another model leaves nothing of the last on screen'() {
        given:
        explore("explore 'SIRvaccination', 'SIS'")
        def row = find(explorer, AbstractButton, 'infections').parent
        def dirty = new AtomicBoolean()

        when:
        onScreen {
            find(explorer, JComboBox, 'Scenario').selectedItem = 'SIS'
            dirty.set(RepaintManager.currentManager(row).getDirtyRegion(row).width == row.width)
        }

        then:
        dirty.get()
        row.components*.text == ['S', 'I', 'infections', 'Rt']
    }

    def 'a field says how it read a number, and groups can be viewed apart'() {
        given:
        explore("model { strata age: ['a', 'b']; flow A[age] >> B[age], k*A[age] }\nexplore scenario { params k: 0.1; initial A: [a: 100, b: 40]; time 0..20 }")
        def chart = find(explorer, JComponent, 'Time series')

        when:
        type('k', '5%')
        onScreen { find(explorer, JComboBox, 'Groups').selectedItem = 'age: b' }

        then:
        find(explorer, JComponent, 'Note on k').text == '5% is read as 0.05.'
        SOON.eventually { assert pointAt(chart, 0.5).with { size() == 3 && near(it[1], 40 * Math.exp(-0.05 * it[0]), 5e-3) } }
    }

    private void explore(String script) {
        runInConsole(script)
        SOON.eventually { assert showing().any { find(it, AbstractButton, 'Pin curves') } }
        explorer = showing().find { find(it, AbstractButton, 'Pin curves') }
    }

    private void view(String name) {
        onScreen { find(explorer, JTabbedPane).with { selectedIndex = indexOfTab(name) } }
    }

    private void type(String name, String text) {
        onScreen { find(explorer, JTextField, name).tap { it.text = text }.postActionEvent() }
    }

    private List<String> cells() {
        onScreen {
            parts(explorer).findAll { it instanceof JTable && it.showing }.collectMany { table ->
                [0..<table.rowCount, 0..<table.columnCount].combinations { row, column -> table.getValueAt(row, column) as String }
            }
        }
    }

    private boolean shows(double number) {
        cells().any { it.startsWith(String.format(Locale.ROOT, '%.1f', number)) }
    }

    /** The time and the values that a chart writes beside the pointer, at a share of its width. */
    private static List<Double> pointAt(JComponent chart, double share) {
        mouse(chart, MouseEvent.MOUSE_MOVED, share)
        def svg = new SVGGraphics2D(DocumentBuilderFactory.newInstance().newDocumentBuilder().newDocument(), new DefaultImageHandler(), new DefaultExtensionHandler(), false)
        onScreen { chart.paint(svg) }
        svg.root.getElementsByTagName('text').collect { it.textContent.takeAfter(': ').toDouble() }
    }

    private static void mouse(Component chart, int kind, double share) {
        onScreen { chart.dispatchEvent(new MouseEvent(chart, kind, 0, MouseEvent.BUTTON1_DOWN_MASK, (int) (chart.width * share), chart.height.intdiv(2), 1, false, MouseEvent.BUTTON1)) }
    }

    private static <T> T onScreen(Closure<T> action) {
        T result = null
        SwingUtilities.invokeAndWait { result = action() }
        result
    }
}
