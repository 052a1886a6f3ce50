package org.sirworkbench.linear

import spock.lang.Specification

import static org.sirworkbench.Sketch.close

class SparseLuSpec extends Specification {
    static SparsePattern pattern(int size, List<List<Integer>> places) {
        def all = places + (0..<size).collect { [it, it] }
        new SparsePattern(size, all*.get(0) as int[], all*.get(1) as int[])
    }

    static List<List<Integer>> bothWays(List<List<Integer>> links) {
        links + links*.reverse()
    }

    def 'it agrees with the dense factors on random patterns of #size, time after time in the same memory'() {
        given:
        def random = new Random(size)

        expect:
        (1..5).every { density ->
            def places = (1..density * size).collect { [random.nextInt(size), random.nextInt(size)] }
            def pattern = pattern(size, density % 2 ? places : bothWays(places))
            def sparse = new SparseLu(pattern)
            (1..2).every {
                def dense = new DenseLu(size)
                double[] entries = (0..<pattern.entries()).collect { random.nextGaussian() + (it < pattern.entries() - size ? 0 : 20) }
                entries.eachWithIndex { value, k -> dense.matrix[pattern.rows[k]][pattern.columns[k]] += value }
                double[] right = (1..size).collect { random.nextGaussian() }
                sparse.factor(entries)
                dense.factor()
                close(sparse.solve(right).toList(), right.clone().tap { dense.solve(it) }.toList())
            }
        }

        where:
        size << [1, 2, 7, 40]
    }

    def '#shape fills in little'() {
        expect:
        pattern(size, bothWays(links)).solvingWork() <= most

        where: 'a tree fills in nothing, a ring two entries a node, and a grid far less than its band of 61 a node'
        shape    | size | links                                                                  || most
        'a line' | 900  | (1..<900).collect { [it - 1, it] }                                     || 3 * 900
        'a star' | 900  | (1..<900).collect { [0, it] }                                          || 3 * 900
        'a ring' | 900  | (1..900).collect { [it - 1, it % 900] }                                || 5 * 900
        'a grid' | 900  | (1..<900).findAll { it % 30 }.collect { [it - 1, it] } + (30..<900).collect { [it - 30, it] } || 25 * 900
    }
}
