package org.sirworkbench.syntax.transform

import org.sirworkbench.ScriptSpecification
import org.sirworkbench.syntax.Source
import spock.util.environment.RestoreSystemProperties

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

    def 'a full cache drops its oldest entries, and no file of anyone else'() {
        given:
        def theirs = (1..310).collect { file("cache/${it % 2 ? Integer.toHexString(it << 20) : "sir-script-${it}.sir"}", 'mine').toFile() }
        def ours = (1..300).collect { file(String.format('cache/sir-script-%08x.bin', it), '').toFile() }
        (theirs + ours).eachWithIndex { each, age -> each.lastModified = 1000L * (age + 1) }

        when:
        ['a', 'b'].each { get('one', it) }

        then:
        theirs.every { it.text == 'mine' }
        ours.findAll { !it.exists() } == ours[0..1]
        [get('one', 'a'), get('one', 'b')] == [1, 2]
    }

    @RestoreSystemProperties
    def 'a script from the cache gives the same numbers and the same errors'() {
        given:
        System.setProperty('sir.cache', folder.toString())
        System.setProperty('sir.build', 'one')
        def script = SIR + "[0.3, 0.5].each { b -> println scenario(\"b\$b\") { params beta: b }.peak('I').value }\nscenario { params gama: 1 }"
        def compiled = run(script)
        def entries = folder.resolve('sir-scripts').toFile().listFiles()
        entries*.lastModified = 1000

        when:
        def cached = run(script)

        then: 'the entry was not written again'
        folder.resolve('sir-scripts').toFile().listFiles()*.lastModified() == [1000L]
        cached == compiled
        near(cached.out.readLines()*.toDouble(), [peakSize(3, 999, 1), peakSize(5, 999, 1)], 1e-5)
        cached.err.contains('test.sir:9')

        and: 'an edit that keeps the length is seen'
        near(run(script.replace('0.5]', '0.4]')).out.readLines()[1].toDouble(), peakSize(4, 999, 1), 1e-5)
    }

    private int get(String build, String text) {
        def source = new Source('x.sir', text)
        new ScriptCache(folder.resolve('cache'), build).get(source, '') { new CompiledScript(source, 'X', [X: [++compilations] as byte[]]) }.classes().X[0]
    }
}
