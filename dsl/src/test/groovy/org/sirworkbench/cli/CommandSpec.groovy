package org.sirworkbench.cli

import javax.imageio.ImageIO
import javax.xml.parsers.DocumentBuilderFactory
import org.sirworkbench.ScriptSpecification
import org.sirworkbench.diagnostic.SirException

class CommandSpec extends ScriptSpecification {
    static final String PEAK_OF_10000 = String.format(Locale.ROOT, 'Peak I +%,.0f', peakSize(3, 9999, 1))

    def 'a script that asks for nothing gets a summary and a picture'() {
        when:
        def result = run(SIR + 'scenario { }')

        then:
        result.out =~ /Peak I +300.8/
        result.out.contains(folder.resolve('test.png').toString())
        ImageIO.read(folder.resolve('test.png').toFile()).width == 1600
    }

    def '--csv - leaves standard output to the table'() {
        when:
        def result = run(SIR + "scenario('=A') { time 0..1 }; scenario('B') { time 0..1 }; println 'hello'; summary()", '--csv', '-')

        then:
        result.out.readLines().with { size() == 5 && it[0] == 'scenario,time,S,I,R,infections' && it[1] == "'=A,0,999,1,0,0" }
        result.err.contains('hello')
    }

    def '--set overrides every scenario that has the parameter, and arguments reach the script'() {
        expect:
        near(numbers(SIR + "def a = scenario { }; def b = scenario(from: a) { params beta: 9 }\nprintln a.r0; println b.r0; println args[0]", '--set', 'beta=2/5', '--', '-7'), [4, 4, -7])
        refusal(SIR + "csv scenario { }, to: 'a.csv'", '--set', 'betta=1').contains("did you mean 'beta'")
        !folder.resolve('a.csv').toFile().exists()
    }

    def 'check finds the faults after a result too, and solves and writes nothing'() {
        when:
        def result = sir('check', file('a.sir', SIR + """def s = scenario { at(1) { move S >> R, 1e9 } }
            def top = s.peak('I').value
            println top
            csv s, to: '${folder.resolve('x.csv').toString().replace('\\', '/')}'
            scenario { params gama: 1 }
            plot s, show: ['Q']"""))

        then:
        result.status == 1
        result.out == ''
        result.err.findAll(/a.sir:(\d+)/) { it[1] } == ['12', '13']
        folder.toFile().list() as List == ['a.sir']
    }

    def 'new writes a script that runs, and never replaces one'() {
        given:
        def name = folder.resolve('flu')

        expect:
        sir('new', name).status == 0
        sir("${name}.sir", '--headless', '--out', folder).status == 0
        sir('new', name).status == 1
    }

    def 'several scripts all run, and the failures are named at the end'() {
        when:
        def result = sir('run', file('a.sir', 'nonsense()'), file('b.sir', 'println 42'), '--headless')

        then:
        result.status == 1
        result.out == '42\n'
        result.err.readLines().last() == '1 of 2 scripts failed: a.sir'
    }

    def '#arguments exits with #status'() {
        expect:
        sir(arguments as Object[]).status == status

        where:
        arguments                              || status
        ['--help']                             || 0
        ['--version']                          || 0
        ['run', '--help']                      || 0
        ['run']                                || 2
        ['rnu', 'a.sir']                       || 2
        ['run', 'a.sir', '--hedless']          || 2
        ['run', 'a.sir', '--set', 'beta=0,4']  || 2
        ['run', 'a.sir', '--threads', '0']     || 2
        ['run', 'absent.sir']                  || 1
        ['models', 'SIRbirth']                 || 1
    }

    def 'wrong usage #arguments is explained'() {
        expect:
        sir(arguments as Object[]).with { status == 2 && out == '' && err.contains(remedy) }

        where:
        arguments                                   || remedy
        ['run', 'a.sir', '--hedless']               || 'Did you mean --headless?'
        ['run', 'a.sir', 'b.sir', '--csv', 'a.csv'] || 'they take one script'
        ['run', 'a.sir', '--set', 'beta']           || 'as in --set beta=0.4'
        ['run', 'a.sir', '--threads', '1025']       || 'from 1 to 1024'
        ['run', 'a\0.sir']                          || 'cannot be the name of a file'
    }

    def 'help and completion know the flags of a command'() {
        expect:
        sir('help', 'run') == sir('run', '--help')
        [sir('help', 'run'), sir('completion')].every { it.status == 0 && it.out.contains('--watch') && it.out.contains('--threads') }
    }

    def 'models lists the built-in models, and prints one as a script that runs'() {
        expect:
        sir('models').out =~ /(?m)^ *SEIR /
        run(sir('models', 'SIR').out).out =~ PEAK_OF_10000
    }

    def 'explore without a window gives the summary and a picture'() {
        when:
        def result = sir('explore', script ? file('SIR.sir', SIR.replace('999', '9999') + 'scenario { }') : 'SIR', '--headless', '--out', folder)

        then:
        result.status == 0
        result.out =~ PEAK_OF_10000
        ImageIO.read(folder.resolve('SIR.png').toFile()).width > 0

        where:
        script << [true, false]
    }

    def 'explore and console refuse what is not there'() {
        expect:
        sir('explore', 'SEIIR', '--headless').with { status == 1 && err.contains('SEIR') }
        sir('explore', folder.resolve('absent.sir'), '--headless').with { status == 1 && err.contains('absent.sir') }
        sir('console', folder.resolve('absent.sir')).with { status == 1 && err.contains('absent.sir') }
    }

    def '--csv writes under --out, but never over the script'() {
        expect:
        run(SIR + 'scenario { time 0..3 }', '--csv', 'rows/a.csv').status == 0
        folder.resolve('rows/a.csv').readLines()*.split(',')*.head() == ['time', '0', '1', '2', '3']
        refusal(SIR + 'scenario { }', '--csv', 'test.sir').contains('would destroy the script itself')
        folder.resolve('test.sir').text == SIR + 'scenario { }'
    }

    def '--stacktrace adds the stack trace'() {
        expect:
        run('nonsense()', '--stacktrace').err.contains('\tat org.sirworkbench.')
    }

    def 'a Java program gets the scenarios of a script, or its fault with the place'() {
        expect:
        Scripts.run(SIR + "scenario('A') { }; scenario('B') { }")*.name() == ['A', 'B']

        when:
        Scripts.run(SIR + 'scenario { params gama: 1 }', folder.resolve('flu.sir'))

        then:
        def fault = thrown(SirException)
        fault.diagnostics()[0].toString().contains('flu.sir')
        fault.message.contains('gama')
    }

    def 'an SVG is well formed and keeps titles as text'() {
        when:
        run(SIR + '''plot scenario { }, log: true, title: '<script>&"$x$ 流感', to: 'a.svg' ''')
        def texts = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(folder.resolve('a.svg').toFile()).getElementsByTagName('text')

        then:
        (0..<texts.length).collect { texts.item(it).textContent }.containsAll(['<script>&"$x$ 流感', 'Time (days)', 'Infectious (I)'])
    }
}
