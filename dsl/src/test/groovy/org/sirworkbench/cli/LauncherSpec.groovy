package org.sirworkbench.cli

import java.nio.file.Files
import java.nio.file.Path
import org.sirworkbench.ScriptSpecification
import spock.lang.Requires
import spock.lang.Shared
import spock.lang.Specification
import spock.lang.Stepwise
import spock.lang.TempDir

/** Runs the launcher with real processes. The steps share one class archive, which takes seconds to make. */
@Requires({ os.linux })
@Stepwise
class LauncherSpec extends Specification {
    @Shared
    @TempDir
    Path home

    @Shared
    Installation sir

    @Shared
    Path archive

    def setupSpec() {
        sir = new Installation(home, ScriptSpecification.PROJECT.resolve('sir'))
        home.resolve('a.sir').text = ScriptSpecification.SIR + "println Label.WORD\ncsv scenario { time 0..1 }, to: args[0]\nprintln 'end'"
        archive = archiveName()
        // With this in place, the launcher starts no process that would outlive the test.
        Files.createDirectories(sir.cache)
        Files.createFile(Path.of("${archive}.begun"))
    }

    def 'rows sent to standard output keep their place in a log'() {
        when:
        def result = sir.shell('echo before >log; sir a.sir -- /dev/stdout >>log; { sir a.sir -- /dev/stdout; echo after; } >fresh')

        then:
        result.err == ''
        firstCells('log') == ['before', 'one', 'time', '0', '1', 'end']
        firstCells('fresh') == ['one', 'time', '0', '1', 'end', 'after']
    }

    def 'a run takes its classes from the archive and its script from the cache'() {
        given:
        new ClassArchive(archive, sir.jar).make()

        when:
        def result = sir.shell('{ sir a.sir -- late.csv; echo $? >status; } | true', SIR_JAVA_OPTS: '-Xlog:class+load:file=loaded')

        then:
        result.err == ''
        home.resolve('status').text == '0\n'
        firstCells('late.csv') == ['time', '0', '1']
        home.resolve('loaded').text.contains("${Main.name} source: shared objects file")
        !home.resolve('loaded').text.contains('org.apache.groovy.parser')
        !optionsForJava().contains('-XX:+VerifySharedSpaces')
    }

    def '#variable=#options starts'() {
        given:
        Path.of("${archive}.begun").text = ''
        home.resolve('options').text = '-XX:+UseSerialGC'

        expect:
        sir.shell('sir --version', (variable): options).out.startsWith('SIR Workbench')

        where:
        variable            | options
        'SIR_JAVA_OPTS'     | '-Xmx200m -XX:+UseG1GC'
        'SIR_JAVA_OPTS'     | '@options'
        'SIR_JAVA_OPTS'     | '-Xshare:off'
        'JAVA_TOOL_OPTIONS' | '-XX:+UseSerialGC'
    }

    def 'a sound archive is not made again'() {
        given:
        archive.toFile().lastModified = 1000

        when:
        new ClassArchive(archive, sir.jar).make()

        then:
        archive.toFile().lastModified() == 1000
    }

    def 'an archive that is #damage is done without'() {
        given:
        new RandomAccessFile(archive.toFile(), 'rw').withCloseable(harm)

        expect:
        sir.shell('sir --version').with { status == 0 && out.startsWith('SIR Workbench') && err == '' }

        where:
        damage        | harm
        'overwritten' | { it.seek(100_000); it.write(new byte[it.length() - 200_000]) }
        'cut short'   | { it.length = 1_000_000 }
    }

    def 'a jar that changes but keeps its size and date gets new caches'() {
        given:
        def size = Files.size(home.resolve('lib/sir-part.jar'))

        when:
        sir.label('two')
        Files.createFile(Path.of("${archiveName()}.begun"))

        then:
        Files.size(home.resolve('lib/sir-part.jar')) == size
        archiveName() != archive
        sir.shell('sir a.sir -- b.csv').out.startsWith('two')
        sir.cache.resolve('sir-scripts').toFile().list().size() == 2
    }

    private List<String> firstCells(String name) {
        home.resolve(name).readLines().collect { it.split(',')[0] }
    }

    private Path archiveName() {
        Path.of(optionsForJava().find { it.startsWith('-Dsir.archive=') } - '-Dsir.archive=')
    }

    /** Java's launcher lists its arguments when this variable is set, and --dry-run stops it before our code. */
    private List<String> optionsForJava() {
        sir.shell('sir', _JAVA_LAUNCHER_DEBUG: '1', SIR_JAVA_OPTS: '--dry-run').out.findAll(/(?m)^argv\[\d+] = (.*)$/) { it[1] }
    }
}
