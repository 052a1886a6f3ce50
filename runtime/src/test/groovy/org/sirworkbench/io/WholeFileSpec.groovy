package org.sirworkbench.io

import java.nio.ByteBuffer
import java.nio.channels.Pipe
import java.nio.file.Files
import java.nio.file.Path
import java.nio.file.attribute.PosixFilePermissions
import java.util.concurrent.CompletableFuture
import org.sirworkbench.diagnostic.SirException
import spock.lang.Requires
import spock.lang.Specification
import spock.lang.TempDir

@Requires({ os.linux })
class WholeFileSpec extends Specification {
    @TempDir
    Path folder

    def 'a file keeps its permissions and the links to it'() {
        given:
        def file = folder.resolve('a.csv')
        file.text = 'old'
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString('rw-------'))
        def link = Files.createSymbolicLink(folder.resolve('latest'), Path.of('a.csv'))

        when:
        WholeFile.write(link, 'new')

        then:
        file.text == 'new'
        Files.isSymbolicLink(link)
        PosixFilePermissions.toString(Files.getPosixFilePermissions(file)) == 'rw-------'
    }

    def 'a link to a file that is not there yet is followed'() {
        when:
        WholeFile.write(Files.createSymbolicLink(folder.resolve('latest'), Path.of('runs/a.csv')), 'new')

        then:
        folder.resolve('runs/a.csv').text == 'new'
    }

    def 'the file behind #descriptors is added to, not replaced'() {
        given:
        def log = folder.resolve('log')
        log.text = 'before\n'

        when:
        new FileOutputStream(log.toFile(), true).withCloseable { open ->
            def name = Path.of(descriptors, descriptorOf(log))
            WholeFile.write(name, 'rows\n')
            WholeFile.write(Files.createSymbolicLink(folder.resolve('link.csv'), name), 'more\n')
            open << 'after\n'
        }

        then:
        log.text == 'before\nrows\nmore\nafter\n'

        where:
        descriptors << ['/dev/fd', '/proc/self/fd']
    }

    def 'a descriptor that is open for reading is refused'() {
        given:
        def data = folder.resolve('data')
        data.text = 'kept'

        when:
        data.withInputStream { WholeFile.write(Path.of('/dev/fd', descriptorOf(data)), 'rows') }

        then:
        def fault = thrown(SirException)
        fault.message.contains('not open for writing')
        data.text == 'kept'
    }

    def 'a named pipe stays one, and its reader may leave early'() {
        given:
        def pipe = folder.resolve('pipe')
        ['mkfifo', pipe.toString()].execute().waitFor()
        def first = CompletableFuture.supplyAsync { pipe.withReader { it.readLine() } }

        when:
        WholeFile.write(pipe, 'row\n' * 500_000)

        then:
        first.get() == 'row'
        !Files.isRegularFile(pipe)
    }

    def 'a closed pipe is told from other failures'() {
        given:
        def pipe = Pipe.open()
        pipe.source().close()

        when:
        pipe.sink().withCloseable { it.write(ByteBuffer.allocate(1)) }

        then:
        def failure = thrown(IOException)
        ClosedPipe.caused(failure)
        !ClosedPipe.caused(new IOException('no room for pipeline.csv'))
    }

    def 'writing #name is refused, for #reason'() {
        given:
        Files.createDirectory(folder.resolve('folder'))
        Files.createSymbolicLink(folder.resolve('loop'), Path.of('loop'))
        folder.resolve('file').text = 'kept'

        when:
        WholeFile.write(folder.resolve(name), 'rows')

        then:
        def fault = thrown(SirException)
        fault.message.contains(reason)
        folder.resolve('file').text == 'kept'

        where:
        name         | reason
        'folder'     | 'it is a folder'
        'loop'       | 'its links go round in a circle'
        'file/a.csv' | 'a part of the path is not a usable folder'
    }

    private static String descriptorOf(Path file) {
        new File('/proc/self/fd').listFiles().find { it.canonicalPath == file.toRealPath().toString() }.name
    }
}
