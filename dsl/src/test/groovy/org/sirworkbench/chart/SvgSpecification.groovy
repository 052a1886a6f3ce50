package org.sirworkbench.chart

import groovy.xml.XmlParser
import org.sirworkbench.ScriptSpecification

/** Reads back the pictures that a script has saved as SVG. */
abstract class SvgSpecification extends ScriptSpecification {
    Node svg(String name) {
        new XmlParser(false, false).parse(folder.resolve("${name}.svg").toFile())
    }

    List<String> texts(String name) {
        svg(name).depthFirst().findAll { it instanceof Node && it.name() == 'text' }*.text()
    }

    /** Where each upright label with this text starts. */
    List<Map<String, Double>> places(String name, String label) {
        svg(name).depthFirst().findAll { it instanceof Node && it.name() == 'text' && it.text() == label }.collect { text ->
            def moved = (inherited(text, 'transform') ?: '') =~ /translate\(([-\d.]+),([-\d.]+)\)/
            def (across, down) = moved ? moved[0].tail()*.toDouble() : [0, 0]
            [x: across + text.@x.toDouble(), y: down + text.@y.toDouble()]
        }
    }

    Map<String, Double> at(String name, String label) {
        places(name, label).first()
    }

    static String inherited(Node node, String attribute) {
        node == null ? null : node.attribute(attribute) ?: inherited(node.parent(), attribute)
    }
}
