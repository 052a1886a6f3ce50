package org.sirworkbench.explorer

import javax.swing.AbstractButton
import javax.swing.JDialog
import javax.swing.JFileChooser
import javax.swing.JSlider
import javax.swing.JTabbedPane
import javax.swing.JTable
import javax.swing.JTextArea
import javax.swing.JTextField
import javax.swing.SwingUtilities

import org.sirworkbench.WindowSpecification
import org.sirworkbench.explorer.window.ExplorerWindow
import org.sirworkbench.window.ChartPanel
import org.sirworkbench.window.Desktop
import spock.lang.Requires

@Requires({ Desktop.available })
class ExplorerSpec extends WindowSpecification {
    ExplorerWindow explorer

    def setup() {
        runInConsole(SIR.replace('gamma*I', 'I/period').replace('gamma: 0.1', 'period: 10') + "explore scenario { slider 'beta', 0..1, step: 0.01 }")
        explorer = window(ExplorerWindow)
        plots(3)
    }

    def 'moving a slider plots the new epidemic, and a pin keeps the old one'() {
        when:
        Desktop.call {
            find(explorer, AbstractButton, 'Pin curves').doClick()
            find(explorer, JSlider, 'beta').with { value = (maximum + minimum) / 2 }
        }

        then:
        plots(5)
        curves().any { it.name() == 'beta = 0.3' && it.y() && Math.abs(it.y().toList().max() - peakSize(3, 999, 1)) < 0.5 }
        explorer.width <= 1366 && explorer.height <= 768
    }

    def 'a value that cannot be solved shows its message and keeps the curves'() {
        when:
        type('period', '0')

        then:
        SOON.eventually { assert find(explorer, JTextArea, 'Message').with { visible && text.startsWith('Cannot solve') } }
        plots(3)
    }

    def 'the copied script reproduces what is on screen'() {
        when:
        type('beta', '0.4321')
        plots(4.321)

        then:
        near(numbers(Desktop.call { explorer.script() }.replaceFirst(/(?m)^scenario/, 'def s = scenario') + "\nprintln s.peak('I').value"), peakSize(4.321, 999, 1))
    }

    def 'the data view follows the sliders'() {
        when:
        Desktop.call { find(explorer, JTabbedPane).selectedIndex = 3 }
        type('beta', '0.2')

        then:
        SOON.eventually {
            def table = find(explorer, JTable, 'Data')
            assert table.rowCount == 401 && near(table.getValueAt(400, 3) as double, finalSize(2, 999, 1), 1e-5)
        }
    }

    def 'it saves #kind'() {
        given:
        def target = folder.resolve("saved.${kind.toLowerCase()}").toFile()
        def item = find(explorer, AbstractButton, "Save as $kind…")

        when:
        SwingUtilities.invokeLater { item.doClick() }
        def chooser = find(window(JDialog), JFileChooser)
        Desktop.call {
            chooser.selectedFile = target
            chooser.approveSelection()
        }

        then:
        SOON.eventually { assert target.exists() && target.getText('ISO-8859-1').contains(mark) }

        where:
        kind  | mark
        'CSV' | 'time,S,I,R,infections'
        'PNG' | 'IHDR'
        'SVG' | '<svg'
    }

    private void type(String name, String text) {
        Desktop.call {
            def field = find(explorer, JTextField, name)
            field.text = text
            field.postActionEvent()
        }
    }

    private List curves() {
        Desktop.call { find(explorer, ChartPanel, 'Time series').shown().marks() }
    }

    private boolean plots(double r0) {
        SOON.eventually { assert near(curves().find { it.name() ==~ /I|.*\(I\)/ }?.y()?.toList()?.max() ?: 0, peakSize(r0, 999, 1), 1e-3) }
        true
    }
}
