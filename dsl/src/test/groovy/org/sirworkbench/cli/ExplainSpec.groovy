package org.sirworkbench.cli

import org.sirworkbench.ScriptSpecification
import org.sirworkbench.diagnostic.Code

class ExplainSpec extends ScriptSpecification {
    def 'the example that explains #code provokes it, and nothing else'() {
        when:
        def entry = sir('explain', code.id())
        def example = (entry.out =~ /(?s)For example:\n(.*?)gives:/)[0][1].stripIndent()
        def result = run(example)

        then:
        entry.status == 0
        entry.out.startsWith(code.id() + ': ') && entry.out.contains('Remedy: ') && !entry.out.contains('](')
        (result.err =~ /sir explain (\w+)/).collect { it[1] }.toSet() == [code.id()] as Set
        result.status == (code.id().startsWith('E') ? 1 : 0)

        where:
        code << Code.values() - [Code.CLUSTER, Code.STAYS_LOCAL] // These need Spark, so its module runs their examples.
    }

    def 'the list has each code once, and an unknown one is refused'() {
        expect:
        sir('explain').out.readLines()*.tokenize()*.first() == Code.values()*.id()
        Code.values()*.id()*.substring(1).toSet().size() == Code.values().size()
        sir('explain', 'e201').out == sir('explain', '201').out
        sir('explain', 'E999').with { status == 2 && err.contains("no code called 'E999'") }
    }
}
