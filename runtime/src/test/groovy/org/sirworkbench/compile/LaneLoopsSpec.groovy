package org.sirworkbench.compile

import org.sirworkbench.expr.Expr
import org.sirworkbench.expr.Op
import org.sirworkbench.flat.Event
import spock.lang.Specification

import static org.sirworkbench.Sketch.close
import static org.sirworkbench.Sketch.formula
import static org.sirworkbench.Sketch.inputs

class LaneLoopsSpec extends Specification {
    static final int LANES = 3

    static Expr cell(int index) {
        new Expr.Slot(index, "c$index")
    }

    static double[][] filled(int count) {
        LaneRoutine.arrays(count, LANES).tap { cells -> (0..LANES).each { cells[0][it] = it + 1 } }
    }

    def 'short loops and the fused loop both sum a polynomial, in the lanes asked for and no others'() {
        given: 'x², then x² + 2x² + … + 20x², then that plus x plus x²'
        def lines = [new Event.Assignment(cell(1), cell(0).times(cell(0))),
                     new Event.Assignment(cell(2), new Expr.Call(Op.TOTAL, (1..20).collect { Expr.number(it).times(cell(1)) })),
                     new Event.Assignment(cell(3), cell(2).plus(cell(0)).plus(cell(1)))]
        def loops = new LaneLoops(lines, 4, 13)
        def (separate, fused) = [filled(loops.size()), filled(loops.size())]

        when:
        loops.run(separate, LANES)
        FusedLoop.compile(loops.lines(), { it == 3 }).get().run(fused, LANES)

        then:
        loops.lines().every { it.value().find(Expr).size() <= 13 }
        separate[3][0..LANES] == [212d, 846d, 1902d, 0d]
        fused[3] == separate[3]
        fused[2].every { it == 0 }
    }

    def 'many statements run in order across classes, and are too many to fuse'() {
        given:
        def lines = (1..410).collect { new Event.Assignment(cell(it), cell(it - 1).plus(cell(0))) }
        def cells = filled(411)

        when:
        new LaneLoops(lines, 411, 13).run(cells, LANES)

        then:
        cells[410][0..2] == [411d, 822d, 1233d]
        FusedLoop.compile(lines, { true }).empty
    }

    def 'a lane routine gives each lane its own values, for outputs that are copies or steady too'() {
        given:
        def model = inputs('u = X*Y; v = u + exp(a)*X; dX = -v; dY = v; dZ = 1', a: 1, X: 1, Y: 1, Z: 0)
        def routine = new LaneRoutine(model.compiled(), ['v', 'v', 'a*a', 'X', 'u*t'].collect { formula(model.flat(), it) })
        def cells = routine.cells(LANES)
        (0..3).each { cells[it] = LaneRoutine.array(LANES) }
        def frame = routine.scalar().frame()
        LANES.times { lane ->
            frame.enter(model.with('a', lane).started(), 0)
            routine.constants().each { cells[it][lane] = frame.cells()[it] }
            [5, lane + 1, 2].eachWithIndex { value, i -> cells[i][lane] = value }
        }

        when:
        routine.run(cells, LANES)

        then:
        (0..<LANES).every { a ->
            double v = (a + 1) * (2 + Math.exp(a))
            close((0..4).collect { cells[routine.output(it)][a] }, [v, v, a * a, a + 1, 10 * (a + 1)])
        }
        (0..4).collect { routine.output(it) }.toSet().size() == 5
        (0..3).collect { routine.reads(it) } == [true, true, true, false]
        routine.constants().every { it > 3 && !(it in routine.loops().lines()*.target()*.index()) }
    }

    def 'an array of lanes and its header fill whole cache lines'() {
        expect:
        [1, 6, 7, 14, 15].collect { LaneRoutine.array(it).length } == [6, 6, 14, 14, 22]
    }
}
