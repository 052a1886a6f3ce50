package org.sirworkbench.linear

import static org.sirworkbench.Build.near

import org.hipparchus.linear.MatrixUtils
import org.hipparchus.linear.RealMatrix
import spock.lang.Specification

class PerronRootSpec extends Specification {
    def 'the sparse root is the largest dense eigenvalue of F over V, for seed #seed'() {
        given:
        def random = new Random(seed)
        int n = 1 + random.nextInt(12)
        double[][] f = new double[n][n]
        double[][] v = new double[n][n]
        (0..<n).each { v[it][it] = 0.01 + random.nextDouble() }
        f[0][0] = 0.1 * random.nextDouble()
        n.times {
            f[random.nextInt(n)][random.nextInt(n)] += random.nextDouble()
            def (to, from, rate) = [random.nextInt(n), random.nextInt(n), random.nextDouble()]
            v[from][from] += rate
            v[to][from] -= rate
        }
        def places = [0..<n, 0..<n].combinations()
        def dense = MatrixUtils.createRealMatrix(f).multiply(MatrixUtils.inverse(MatrixUtils.createRealMatrix(v)))

        expect:
        near(PerronRoot.of(n, places*.first() as int[], places*.last() as int[], places.collect { i, j -> f[i][j] } as double[], places.collect { i, j -> v[i][j] } as double[]),
                radius(dense), 1e-9)

        where:
        seed << (1..60)
    }

    def 'a chain of 3,000 like patches has the root of its closed form'() {
        given:
        int n = 3000
        def places = (0..<n).collectMany { i -> (i - 1..i + 1).findAll { it >= 0 && it < n }.collect { [i, it] } }

        expect:
        near(PerronRoot.of(n, places*.first() as int[], places*.last() as int[], places.collect { i, j -> i == j ? 2 : 0.5 } as double[], places.collect { i, j -> i == j ? 1 : 0 } as double[]),
                2 + Math.cos(Math.PI / (n + 1)), 1e-11)
    }

    /** Gelfand's formula, by repeated squaring. */
    private static double radius(RealMatrix matrix) {
        RealMatrix power = matrix
        double logarithm = 0
        50.times { k ->
            double norm = power.frobeniusNorm
            logarithm += Math.scalb(Math.log(norm), -k)
            power = power.scalarMultiply(1 / norm).power(2)
        }
        Math.exp(logarithm)
    }
}
