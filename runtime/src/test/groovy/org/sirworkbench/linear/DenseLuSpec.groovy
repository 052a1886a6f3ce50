package org.sirworkbench.linear

import spock.lang.Specification

import static org.sirworkbench.Sketch.close

class DenseLuSpec extends Specification {
    static double[] solved(DenseLu lu, List<List> rows, List right) {
        rows.eachWithIndex { row, i -> row.eachWithIndex { value, j -> lu.matrix[i][j] = value } }
        lu.factor()
        (right as double[]).tap { lu.solve(it) }
    }

    def 'it recovers a known solution of #size equations with many zeros, time after time in the same memory'() {
        given:
        def random = new Random(size)
        def lu = new DenseLu(size)

        expect:
        (1..10).every {
            def rows = (0..<size).collect { i -> (0..<size).collect { j -> i == j || random.nextBoolean() ? random.nextGaussian() : 0d } }
            rows.shuffle(random)
            close(solved(lu, rows, rows.collect { row -> (1..size).sum { row[it - 1] * it } }), 1..size)
        }

        where:
        size << [1, 2, 3, 12]
    }

    def 'a tiny pivot is passed over for the largest'() {
        expect:
        close(solved(new DenseLu(2), [[1e-20d, 1], [-1, 1]], [1, 0]), [1, 1], 1e-15)
    }

    def 'a singular matrix gives no finite answer'() {
        expect:
        !solved(new DenseLu(2), [[1, 2], [2, 4]], [1, 1]).any { Double.isFinite(it) }
    }
}
