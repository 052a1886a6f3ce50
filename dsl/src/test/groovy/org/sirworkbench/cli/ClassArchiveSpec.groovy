package org.sirworkbench.cli

import java.nio.file.Files
import java.nio.file.Path
import org.sirworkbench.ScriptSpecification
import spock.util.environment.RestoreSystemProperties

/** The housekeeping. {@link LauncherSpec} runs a real archive. */
class ClassArchiveSpec extends ScriptSpecification {
    def 'a failed attempt publishes nothing, and tidying deletes only what we made'() {
        given:
        def theirs = ['1.jsa', '2.jsa', '3.jsa', '4.jsa', '5.jsa', 'app.jsa.begun', 'making1/notes', 'scripts/a.sir', 'sir-classes-mine.jsa']
        def stale = ['sir-classes-1.jsa', 'sir-classes-1.jsa.sum', 'sir-classes-7.jsa.begun', 'sir-classes-7.jsa.making1/classes']
        def recent = ['sir-classes-2.jsa', 'sir-classes-2.jsa.sum', 'sir-classes-3.jsa', 'sir-classes-4.jsa']
        (theirs + stale + recent).each { file(it, 'text') }
        Files.createSymbolicLink(folder.resolve('sir-classes-7.jsa.making1/link'), folder.resolve('scripts'))
        (theirs + stale + recent).eachWithIndex { name, age -> folder.resolve(name.split('/')[0]).toFile().lastModified = 1000L * (age + 1) }
        file('sir-classes-8.jsa.begun', 'in use by another run')

        when:
        withoutProduct().make()

        then:
        folder.toFile().list() as Set == (theirs + recent + 'sir-classes-8.jsa.begun').collect { it.split('/')[0] } as Set
        theirs.every { folder.resolve(it).text == 'text' }
    }

    def 'an archive is asked for when it is missing or refused, and not again within the hour'() {
        given:
        def archive = withoutProduct()
        def started = { boolean inUse -> archive.request(inUse).map { it.waitFor() }.present }

        expect:
        [started(true), started(true)] == [true, false]

        when:
        folder.resolve('sir-classes-9.jsa.begun').toFile().lastModified = 1000
        file('sir-classes-9.jsa', 'an archive')

        then:
        [started(true), started(false)] == [false, true]
    }

    def 'a cache that cannot be written is done without'() {
        expect:
        new ClassArchive(file('taken', '').resolve('sir-classes-9.jsa'), Path.of('sir.jar')).request(false).empty
    }

    @RestoreSystemProperties
    def 'there is no archive unless the launcher names one'() {
        when:
        System.setProperty('sir.archive', name)

        then:
        ClassArchive.ofProcess().present == named

        where:
        name                || named
        ''                  || false
        'sir-classes-9.jsa' || true
    }

    private ClassArchive withoutProduct() {
        new ClassArchive(folder.resolve('sir-classes-9.jsa'), folder.resolve('absent.jar'))
    }
}
