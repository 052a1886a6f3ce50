package org.sirworkbench.ode

import org.sirworkbench.compile.Linearisation
import org.sirworkbench.linear.DenseLu
import spock.lang.Specification

import static org.sirworkbench.Sketch.close
import static org.sirworkbench.Sketch.inputs

class NewtonMatrixSpec extends Specification {
    static final NAMES = (0..<30).collect { "X$it".toString() }

    def 'with sums as extra unknowns it stays sparse, and solves as the dense matrix does: seed #seed'() {
        given:
        def random = new Random(seed)
        def any = { NAMES[random.nextInt(NAMES.size())] }
        def lines = ["N = ${NAMES.join(' + ')}", "force = (${NAMES.take(15).join(' + ')})/N", "local = ${any()}*${any()}"] +
                NAMES.collect { "d$it = ${any()}*${any()}/N - force*$it + ${random.nextInt(8) ? any() : 'local'}" }
        def model = inputs(NAMES.collectEntries { [it, random.nextDouble()] }, lines.join('; '))
        def slopes = new Linearisation(model.compiled(), model.flat().derivatives(), { false })
        def point = slopes.point()
        point.frame().enter(model.started(), 0)
        point.frame().run(0, model.flat().layout().compartmentsOf(model.started()))
        def dense = new DenseLu(30)
        30.times { j -> new double[30].tap { point.column(j + 1, it) }.eachWithIndex { slope, i -> dense.matrix[i][j] = (i == j ? 1 : 0) - 0.3 * slope } }
        double[] right = NAMES.collect { random.nextGaussian() }

        when:
        def sparse = slopes.sparse()
        def matrix = new NewtonMatrix(sparse, NewtonMatrix.pattern(sparse))
        matrix.factor(0.3d, sparse.entries(point))
        double[] solved = Arrays.copyOf(right, sparse.size())
        matrix.solve(solved)
        dense.factor()
        dense.solve(right)

        then:
        close(solved.toList().take(30), right.toList())
        sparse.rows().length < 300

        where:
        seed << (1..8)
    }
}
