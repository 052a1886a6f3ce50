package org.sirworkbench.linear

import spock.lang.Specification

import static org.sirworkbench.Sketch.close

class EigenvalueSpec extends Specification {
    def 'the roots of a companion matrix come largest real part first, in units of #unit'() {
        given: '(x - 2)(x + 3)(x² + 2x + 5) = x⁴ + 3x³ + x² - 7x - 30'
        def matrix = [[-3, -1, 7, 30], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]].collectNested { unit * it }

        when:
        def values = Eigenvalue.of(matrix as double[][])

        then:
        close(values.collect { [it.real() / unit, it.imaginary().abs() / unit] }, [2, 0, -1, 2, -1, 2, -3, 0])
        values[1].imaginary() == -values[2].imaginary()

        where:
        unit << [1d, 1e-15d, 1e15d]
    }

    def 'a matrix of zeros has a zero for each row'() {
        expect:
        Eigenvalue.of(new double[2][2]) == [new Eigenvalue(0, 0)] * 2
    }

    def 'they are written as complex numbers'() {
        expect:
        [0, 2, -2].collect { new Eigenvalue(-0.5, it).toString() } == ['-0.5', '-0.5 + 2i', '-0.5 - 2i']
    }
}
