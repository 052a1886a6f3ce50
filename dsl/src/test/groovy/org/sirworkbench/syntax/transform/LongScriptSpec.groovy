package org.sirworkbench.syntax.transform

import org.sirworkbench.ScriptSpecification

/** Scripts with more code in one place than a Java method can hold. */
class LongScriptSpec extends ScriptSpecification {
    def 'a model of 1,000 flows, with as many values on one line'() {
        given:
        def each = { String between, Closure<String> line -> (1..1000).collect(line).join(between) }

        expect: 'each A decays at its own rate'
        near(numbers("""def make(scale) { model {
            ${each('\n') { "flow A$it >> B, scale*k$it*A$it" }}
            params ${each(', ') { "k$it: $it/1000" }}
            initial ${each(', ') { "A$it: 1" }}
            } }
            println scenario { model make(2); time 0..1 }.last('B')"""), (1..1000).sum { 1 - Math.exp(-it / 500) })
    }

    def 'long code keeps its variables, its jumps and its value: #name'() {
        expect:
        numbers(script) == [expected as double]

        where:
        name        | script                                                                                   || expected
        'top level' | 'def x = 0\n' + 'x += 2\n' * 3000 + 'println x'                                          || 6000
        'a method'  | 'def f(x) {\n' + ('x++\n' * 1500 + 'if (x > 2000) { return x }\n') * 3 + '}\nprintln f(0)' || 3000
        'a closure' | 'println([3].collect {\ndef x = 0\n' + 'x += it\n' * 3000 + '}[0])'                      || 9000
        'a list'    | "println([${(1..12000).join(', ')}].sum())"                                              || 6000 * 12001
        'a map'     | "println([${(1..5000).collect { "k$it: $it" }.join(', ')}].values().sum())"              || 2500 * 5001
    }

    def 'a fault far down keeps its line'() {
        expect:
        refusal('def x = 0\n' + 'x += 2\n' * 1000 + 'println y').contains("test.sir:1002:9: error: the script has no variable called 'y'")
    }
}
