package org.sirworkbench.table

import java.nio.file.Files
import java.nio.file.Path
import org.sirworkbench.diagnostic.Numbers
import org.sirworkbench.diagnostic.SirException
import org.sirworkbench.io.WholeFile
import org.sirworkbench.time.TimeSpan
import spock.lang.Specification
import spock.lang.TempDir

class CsvSpec extends Specification {
    @TempDir
    Path folder

    static String text(Column... columns) {
        def out = new StringWriter()
        Csv.write(new Table(columns as List), out)
        out.toString()
    }

    def 'numbers read back exactly'() {
        given:
        def random = new Random(1)

        expect:
        (1..5000).collect { Double.longBitsToDouble(random.nextLong()) }.findAll { Double.isFinite(it) }.every { Double.parseDouble(Numbers.exact(it)) == it }
    }

    def 'times are the decimals that were meant'() {
        expect:
        text(Column.of('time', TimeSpan.of(from, to, step).rows())).readLines().tail().join(' ') == rows

        where:
        from | to   | step  || rows
        0    | 0.5  | 0.1   || '0 0.1 0.2 0.3 0.4 0.5'
        -0.2 | 0.15 | 0.1   || '-0.2 -0.1 0 0.1 0.15'
        0    | 10   | 4     || '0 4 8 10'
        0    | 1    | 5     || '0 1'
        0    | 0.9  | 0.3   || '0 0.3 0.6 0.9'
    }

    def 'no text is a formula, and quotes and commas survive'() {
        expect:
        text(Column.ofText('=name', ['=1+1', '-x', ' @a', 'a,"b"']), Column.of('v', [-1, Double.NaN, 1e-47, 1234.5] as double[])) ==
                "'=name,v\n'=1+1,-1\n'-x,\n' @a,1e-47\n\"a,\"\"b\"\"\",1234.5\n"
    }

    def 'a write that fails leaves the old file and nothing else'() {
        given:
        def file = folder.resolve('a.csv')
        file.text = 'old'

        when:
        WholeFile.write(file, { it.write(new byte[100_000]); throw new IOException('No space left on device') } as WholeFile.Content)

        then:
        def fault = thrown(SirException)
        fault.message.contains('No space left')
        file.text == 'old'
        Files.list(folder).count() == 1
    }
}
