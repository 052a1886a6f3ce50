package org.sirworkbench.flat

import spock.lang.Specification

import static org.sirworkbench.Sketch.inputs

class StateLayoutSpec extends Specification {
    FlatModel flat = inputs('first: A >> B, k*A; B >> C, B; last: C >> none, C', k: 9, A: 1, B: 2, C: 3).flat()
    StateLayout layout = flat.layout()

    def 'the cells hold time and then the compartments, and the state the compartments and then the counts'() {
        expect:
        ['A', 'B', 'C'].collect { flat.column(it).index() } == (0..2).collect { StateLayout.cell(it) }
        ['A', 'B', 'C'].collect { StateLayout.compartment(flat.column(it)) } == [0, 1, 2]
        (StateLayout.TIME..<flat.size()).findAll { layout.isCompartment(it) } == [1, 2, 3]
        [layout.compartments(), layout.size()] == [3, 5]
        ['first', 'last', 'A', 'k'].collect { layout.countPosition(flat.column(it)) } == [3, 4, -1, -1]
    }

    def 'only the compartments pass between the two'() {
        given:
        double[] cells = [-1, -2, -3, -4, -5]

        when:
        layout.load([1, 2, 3, 4, 5] as double[], cells)

        then:
        cells == [-1, 1, 2, 3, -5] as double[]
        layout.store(cells, [0, 0, 0, 8, 9] as double[]) == [1, 2, 3, 8, 9] as double[]
        layout.compartmentsOf(cells) == [1, 2, 3] as double[]
    }

    def 'lanes share the arrays of their state'() {
        given:
        def state = new double[5][2]
        def cells = new double[5][]

        when:
        layout.load(state, cells)

        then:
        (0..2).every { cells[it + 1].is(state[it]) }
        cells[0] == null && cells[4] == null
    }
}
