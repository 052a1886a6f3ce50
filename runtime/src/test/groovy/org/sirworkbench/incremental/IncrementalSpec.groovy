package org.sirworkbench.incremental

import groovy.transform.CompileStatic
import org.sirworkbench.expr.Expr
import org.sirworkbench.expr.Expr.Slot
import spock.lang.Specification

class IncrementalSpec extends Specification {
    def 'running sums of weights from 1e-300 to 1 do not drift, and are 0 when their inputs are'() {
        given:
        def random = new Random(inputs)
        def weights = (1..6).collect { (1..inputs).collect { Math.exp(-690 * random.nextDouble() ** 3) } }
        def placed = weights.withIndex().collect { row, k ->
            new WeightedSum(row.withIndex().collect { w, j -> Expr.number(w).times(new Slot(j, '')) }, { false }, { it })
                    .placed(inputs + k) { it.index() }
        }
        double[] cells = new double[inputs + 6]
        def sums = new RunningSums(new RunningSums.Wiring(placed, cells.length), cells)
        sums.weigh()

        expect:
        (1..600).every {
            int j = random.nextInt(inputs)
            cells[j] = random.nextInt(3) == 0 ? random.nextInt(1000) : 0
            sums.take(j)
            sums.settle(0, 6)
            weights.indices.every { k -> isDot(cells[inputs + k], weights[k] as double[], cells) }
        }

        where:
        inputs << [3, 12]
    }

    def 'a sum tree of #size finds the number in whose share a point falls, and never a 0'() {
        given:
        def random = new Random(size)
        def tree = new SumTree(size)
        def numbers = tree.leaves()
        numbers[0] = 1
        tree.changed(0, 1)

        expect:
        (1..50).every {
            int from = 1 + random.nextInt(size - 1)
            int to = Math.min(size, from + 1 + random.nextInt(20))
            (from..<to).each { numbers[it] = random.nextInt(3) }
            tree.changed(from, to)
            double point = random.nextDouble() * tree.total()
            int found = tree.find(point)
            double before = Arrays.stream(numbers, 0, found).sum()
            tree.total() == numbers.sum() && before <= point && point < before + numbers[found] && numbers[tree.find(tree.total())] > 0
        }

        where:
        size << [2, 8, 9, 64, 600]
    }

    def 'an agenda gives back its ranges in order, across its words'() {
        given:
        def random = new Random(1)
        def agenda = new Agenda(9000)
        def plain = new BitSet()

        expect:
        (1..100).every {
            3.times {
                int from = random.nextBoolean() ? random.nextInt(8000) : 64 * random.nextInt(125)
                int to = from + [1, 63, 64, 128, 700][random.nextInt(5)]
                agenda.add(from, to)
                plain.set(from, to)
            }
            int end = 0
            while (!plain.isEmpty()) {
                int first = agenda.first(end)
                int limit = Math.min(9000, first + [1, 64, 9000][random.nextInt(3)])
                end = agenda.take(first, limit)
                assert first == plain.nextSetBit(0) && end == Math.min(limit, plain.nextClearBit(first))
                plain.clear(first, end)
            }
            agenda.first(0) == -1
        }
    }

    @CompileStatic
    private static boolean isDot(double found, double[] weights, double[] cells) {
        double exact = 0
        for (int j = 0; j < weights.length; j++) {
            exact += weights[j] * cells[j]
        }
        Math.abs(found - exact) <= 1e-12d * exact
    }
}
