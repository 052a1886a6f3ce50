package org.sirworkbench.picture

import java.awt.Dimension
import java.awt.geom.Line2D
import spock.lang.Specification

class SvgSpec extends Specification {
    def 'a pen that the finalizer disposes of does not break the line being drawn'() {
        given:
        def picture = [size: { new Dimension(10, 10) }, title: { '' }, description: { '' }, needsOutlines: { false }, paint: { g, width, height ->
            def old = g.create()
            g.draw(new Line2D.Double(0, 0, 5, 5))
            old.dispose()
            g.draw(new Line2D.Double(5, 5, 9, 2))
        }] as Picture

        expect:
        Svg.element(picture, '').contains('M0 0 L5 5 L9 2')
    }
}
