package org.sirworkbench.syntax

import org.sirworkbench.ScriptSpecification

class ScriptCacheSpec extends ScriptSpecification {
    int compilations

    def 'a script is compiled again only if it, the build or the entry has changed'() {
        expect:
        [get('one', 'a'), get('one', 'a'), get('one', 'b'), get('two', 'a'), get('one', 'a')] == [1, 1, 2, 3, 1]

        when:
        folder.resolve('cache').eachFile { it.bytes = it.bytes[0..-2] as byte[] }

        then:
        get('one', 'a') == 4
    }

    def 'a cache that cannot be written only costs time'() {
        given:
        file('cache', 'a file is in the way')

        expect:
        [get('one', 'a'), get('one', 'a')] == [1, 2]
    }

    private int get(String build, String text) {
        def source = new Source('x.sir', text)
        new ScriptCache(folder.resolve('cache'), build).get(source, '') { new CompiledScript(source, 'X', [X: [++compilations] as byte[]]) }.classes().X[0]
    }
}
