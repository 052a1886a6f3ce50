package org.sirworkbench.plot

import groovy.xml.XmlParser
import org.sirworkbench.ScriptSpecification

/** Reads the picture as a person does: by its legend, against the ticks of its axes. */
class PhasePlaneSpec extends ScriptSpecification {
    static final String WANING = '''model {
            flow S >> I, beta*S*I/1000; flow I >> R, 0.2*I; flow R >> S, 0.02*R
            params beta: 0.5; initial S: 990, I: 10; time 0..150
        }
        def s = scenario { }
        '''

    def 'the path of SIR keeps its invariant, from the start to the final size'() {
        when:
        def drawn = phase(SIR + 'def s = scenario { }\n', 's')

        then:
        drawn.Trajectory.size() > 20
        drawn.Trajectory.every { s, i -> Math.abs(s + i - 1000 - 1000 / 3 * Math.log(s / 999)) < 0.2 }
        near(drawn.Trajectory*.last().max(), peakSize(3, 999, 1), 1e-3)
        at(drawn.Start, 999, 1)
        at(drawn.End, 1000 - finalSize(3, 999, 1), 0)
        drawn['dI/dt = 0'].every { s, i -> Math.abs(s - 1000 / 3) < 0.1 }
    }

    def 'the nullclines of SIRS cross at its endemic equilibrium'() {
        when:
        def drawn = phase(WANING, "s, x: 'S', y: 'I'")

        then: 'R is what S and I leave of the 1000, and 0.2 is half a pixel'
        drawn['dS/dt = 0'].size() > 50
        drawn['dS/dt = 0'].every { s, i -> Math.abs(i - 0.02 * (1000 - s) / (0.5 * s / 1000 + 0.02)) < 0.2 }
        drawn['dI/dt = 0'].every { s, i -> Math.abs(s - 400) < 0.1 }
        drawn['dI/dt = 0']*.last().with { min() < 1 && max() > drawn.Trajectory*.last().max() }
        at(drawn['Endemic equilibrium (stable)'], 400, 600 * 0.02 / 0.22)
    }

    def 'a compartment off the axes is held at rest, and the legend says so'() {
        when:
        def drawn = phase('''model {
                flow S >> E, 0.5*S*I/1000; flow E >> I, 0.3*E; flow I >> R, 0.2*I; flow R >> S, 0.02*R
                initial S: 990, I: 10; time 0..300
            }
            def s = scenario { }
            ''', "s, x: 'S', y: 'I'")

        then: 'at rest E is the infections over 0.3'
        drawn['dI/dt = 0 (others at rest)'].every { s, i -> Math.abs(s - 400) < 0.1 }
        drawn['dS/dt = 0 (others at rest)'].every { s, i -> Math.abs(i - 0.02 * (1000 - s) / (0.5 * s / 1000 * (1 + 0.02 / 0.3) + 0.02)) < 0.2 }
        at(drawn['Endemic equilibrium (stable)'], 400, 600 / (1 + 0.2 / 0.3 + 0.2 / 0.02))
    }

    def 'a time window draws that part of the path'() {
        when:
        def drawn = phase('''model { flow A >> B, 0.1*A; initial A: 100, B: 0; time 0..50 }
            def s = scenario { }
            ''', "s, x: 'A', y: 'B', time: 5..20")

        then:
        at(drawn.Start, 100 * Math.exp(-0.5), 100 - 100 * Math.exp(-0.5))
        at(drawn.End, 100 * Math.exp(-2), 100 - 100 * Math.exp(-2))
    }

    def 'scenarios with different rates have their own paths, and no nullclines'() {
        when:
        def drawn = phase(SIR + "def a = scenario('Slow') { }; def b = scenario('Fast') { params beta: 0.5 }\n", 'a, b')

        then:
        near([drawn.Slow, drawn.Fast].collect { it*.last().max() }, [peakSize(3, 999, 1), peakSize(5, 999, 1)], 1e-3)
        drawn.keySet() == ['Slow', 'Fast', 'Start', 'End'] as Set
    }

    def 'it refuses #options'() {
        expect:
        refusal(WANING + "phase s, $options").contains(message)

        where:
        options          | message
        "x: 'I', y: 'I'" | 'both axes'
        "x: 'S', y: 'Q'" | "'Q'"
    }

    private static boolean at(List points, double x, double y) {
        points.size() == 1 && Math.hypot(points[0][0] - x, points[0][1] - y) < 0.1
    }

    /** The points of each entry in the legend, in the units of the axes. A marker gives its centre. */
    private Map<String, List> phase(String script, String arguments) {
        numbers(script + "phase $arguments, to: 'phase.svg'")
        List<Node> shapes = new XmlParser(false, false).parse(folder.resolve('phase.svg').toFile()).depthFirst()
                .findAll { it instanceof Node && it.name() in ['line', 'path', 'circle', 'rect', 'text'] && it.parent().name() != 'clipPath' }
        def (plotted, legend) = shapes.split { it.parent().@transform || it.@transform }
        def labels = plotted.findAll { it.name() == 'text' && it.text().isNumber() }
        def (across, up) = labels.split { it.@y == labels*.@y.max { y -> y.toDouble() } }
        def ticks = plotted.findAll { it.name() == 'line' && it.@x1 == it.@x2 }
        def grid = plotted.findAll { look(it)[1] == 'rgb(230,232,235)' }
        def scales = [scale(ticks, across, 0), scale(grid, up, 1)]
        legend.collate(2, 1, false).findAll { shape, text -> shape.name() != 'text' && text.name() == 'text' }.collectEntries { key, text ->
            def drawn = plotted.findAll { look(it) == look(key) }.collectMany { points(it) }
            [text.text(), drawn.collect { x, y -> [scales[0](x), scales[1](y)] }]
        }.findAll { it.value }
    }

    /** Marks and labels are paired from the left or from the top. */
    private static Closure<Double> scale(List marks, List labels, int axis) {
        def pairs = [marks.collect { points(it)[0][axis] }.sort(), labels.sort { it.attribute('xy'[axis]).toDouble() }*.text()*.toDouble()].transpose()
        def (from, to) = [pairs.first(), pairs.last()]
        return { pixel -> from[1] + (to[1] - from[1]) * (pixel - from[0]) / (to[0] - from[0]) }
    }

    private static List look(Node shape) {
        [shape.name().replace('line', 'path'), shape.@fill ?: shape.parent().@fill, shape.@stroke ?: shape.parent().@stroke]
    }

    private static List points(Node shape) {
        def read = { String text -> (text ?: '').findAll(/-?[\d.]+/)*.toDouble() }
        def number = { String name -> shape.attribute(name).toDouble() }
        def shift = read(shape.@transform ?: shape.parent().@transform) ?: [0, 0]
        def own = switch (shape.name()) {
            case 'line' -> [[number('x1'), number('y1')]]
            case 'circle' -> [[number('cx'), number('cy')]]
            case 'rect' -> [[number('x') + number('width') / 2, number('y') + number('height') / 2]]
            default -> read(shape.@d).collate(2).with { shape.@fill == 'none' ? it : [it.transpose()*.average()] }
        }
        own.collect { x, y -> [x + shift[0], y + shift[1]] }
    }
}
