package org.sirworkbench

import java.nio.file.Files
import java.nio.file.Path
import org.sirworkbench.cli.SirCommand
import org.sirworkbench.library.BuiltIns
import org.sirworkbench.script.Options
import org.sirworkbench.script.Output
import org.sirworkbench.script.words.Interpreter

/** The scripts that ship, and the manual. */
class ExamplesSpec extends ScriptSpecification {
    /** TextbookSpec runs the lessons. */
    static final List<Path> SCRIPTS = under('scripts', '.sir').findAll { !it.parent.endsWith('textbook') }
    static final List<Path> PAGES = [PROJECT.resolve('README.md')] + under('docs', '.md')
    static final String MANUAL = PAGES*.getText('UTF-8').join('\n')

    def 'the example #name runs and is in the gallery'() {
        when:
        def result = sir('run', script, '--headless', '--out', folder)

        then:
        result.status == 0
        name.contains('bifurcation') || !result.err.contains('warning:')
        folder.toFile().list().length > 0
        PROJECT.resolve('docs/gallery.md').text.contains(name)

        where:
        script << SCRIPTS
        name = "${script.parent.fileName}/${script.fileName}".toString()
    }

    def 'example #number of #page prints what the page says'() {
        given:
        Files.copy(PROJECT.resolve('scripts/fitting/boarding-school.csv'), folder.resolve('flu.csv'))

        when:
        def result = run(code)
        def printed = (result.out + result.err).readLines().collect { squeezed(it) }

        then:
        result.status == (shown.contains('error:') ? 1 : 0)
        shown.contains('warning:') || !result.err.contains('warning:')
        shown.readLines().collect { squeezed(it) }.findAll { it != '…' && !(it in printed) } == []

        where:
        [page, number, code, shown] << PAGES.collectMany { path ->
            (path.getText('UTF-8') =~ /(?s)```groovy\n(.*?)```(?:\s*```text\n(.*?)```)?/).collect().indexed(1)
                    .collect { index, match -> [path.fileName, index, match[1], match[2] ?: ''] }
        }
    }

    def 'the manual has every word, command and flag'() {
        given:
        def words = new Interpreter(Options.in(folder), Stub(Output)).words().findAll { it ==~ /[a-zA-Z]+/ }
        def commands = SirCommand.parser(SirCommand.commands()).subcommands
        def flags = commands.values().collectMany { it.commandSpec.options()*.longestName() }

        expect:
        words.size() > 30
        (words + flags + commands.keySet().collect { "sir $it" }).findAll { !(MANUAL =~ /`(?:[^`\n]*[ .(])?$it\b/) }.toList() == []
    }

    def 'the page of models holds the equations of #name'() {
        expect:
        PROJECT.resolve('docs/models.md').getText('UTF-8').contains(BuiltIns.model(name).toString().readLines().findAll { !(it =~ /^\s*slider /) }.join('\n'))

        where:
        name << BuiltIns.names()
    }

    def 'the links of #page.fileName lead somewhere'() {
        expect:
        (page.getText('UTF-8') =~ /]\(([^)#:]+)[)#]/).collect { it[1] }.findAll { !Files.exists(page.resolveSibling(it)) } == []

        where:
        page << PAGES
    }

    private static String squeezed(String line) {
        line.trim().replaceAll(/\s+/, ' ').replace('test.sir', 'flu.sir')
    }

    private static List<Path> under(String name, String ending) {
        Files.walk(PROJECT.resolve(name)).withCloseable { it.toList() }.findAll { it.toString().endsWith(ending) }.sort()
    }
}
