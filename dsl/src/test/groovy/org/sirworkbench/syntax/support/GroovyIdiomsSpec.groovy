package org.sirworkbench.syntax.support

import org.sirworkbench.ScriptSpecification

/** Outside equations a script is Groovy: it prints what plain Groovy prints, but for the differences in the manual. */
class GroovyIdiomsSpec extends ScriptSpecification {
    static final List<String> IDIOMS = PROJECT.resolve('dsl/src/test/resources/idioms.txt').readLines('UTF-8').findAll { it && !it.startsWith('//') }

    def 'as in plain Groovy: #idiom'() {
        given:
        def plain = new StringWriter()
        new GroovyShell(new Binding(out: new PrintWriter(plain, true))).evaluate(idiom)

        when:
        def result = run(idiom)

        then:
        result.err == ''
        plain.toString()
        rounded(result.out) == rounded(plain.toString())

        where:
        idiom << IDIOMS
    }

    def 'differs on purpose: #script'() {
        expect:
        run(script).out == printed + '\n'

        where:
        script                                                                || printed
        'println 0.1 + 0.2'                                                   || '0.30000000000000004'
        'println([6/2, 1/0, 4**0.5, 1.50])'                                   || '[3.0, Infinity, 2.0, 1.5]'
        'println([2147483647 + 1, 65536*65536, 1 << 31, 1L << 63])'           || '[2147483648, 4294967296, 2147483648, 9223372036854775808]'
        'def a = 2147483647, b = -a - 1; a++; println([a, -b, b.abs(), --b])' || '[2147483648, 2147483648, 2147483648, -2147483649]'
        'def a = [2147483647], i = 0; a[i++] += 1; println([a, i])'           || '[[2147483648], 1]'
        'def a = [2147483647], i = 0; a[i++]++; println([a, i])'              || '[[2147483648], 1]'
        'def a = [[n: 65536]]; a.first().n *= 65536; println a'               || '[[n:4294967296]]'
        'println([[2147483647, 1].sum(), [[2147483647, 1]]*.sum()])'          || '[2147483648, [2147483648]]'
        'println([(1..0).step(0.5), (0..1).step(-0.5), (0..<1).step(0.5)])'   || '[[1.0, 0.5, 0.0], [1.0, 0.5, 0.0], [0.0, 0.5]]'
        'println([0.1..0.7, null]*.step(0.2)); (0.5..<1).step(0.5) { it }'    || '[[0.1, 0.3, 0.5, 0.7], null]'
        'println((0..1).step(1/7)[-1])'                                       || '1.0'
        'def k = 2; def f() { k }; println f()'                               || '2'
        'def k = 2; @groovy.transform.CompileStatic def f(int n) { k*n*n }; println f(65536)' || '8589934592'
    }

    def 'refuses #script'() {
        expect:
        refusal(script).contains(words)

        where:
        script                        || words
        'int n = 2147483647; n++'     || 'too large for an int'
        'int n = 1; n <<= 31'         || 'too large for an int'
        'def f(int n) { n *= n }; f(65536)' || 'too large for an int'
        'final n = 1; n = 2'          || "'n' is final"
        'println "It costs $5"'       || 'write \\$'
        'println """in US$ only"""'   || 'test.sir:1:17'
    }

    private static String rounded(String text) {
        text.normalize().replaceAll(/-?\d+\.\d+(E[-+]?\d+)?/) { new BigDecimal(it[0] as String).round(new java.math.MathContext(9)).stripTrailingZeros().toPlainString() }
    }
}
