package org.sirworkbench.batch

import org.sirworkbench.ScriptSpecification

class ManyRunsSpec extends ScriptSpecification {
    static final String BASE = SIR + 'def base = scenario { time 0..2000, step: 20 }\n'

    def 'a grid has the closed-form peaks and final sizes, last name fastest'() {
        expect:
        near(numbers(BASE + '''def grid = sweep(base) { vary beta: [0.3, 0.6], gamma: [0.1, 0.2]; measure height: peak('I'), size: last('R') }
            (grid['height'] + grid['size']).each { println it }'''), [3, 1.5, 6, 3].collect { peakSize(it, 999, 1) } + [3, 1.5, 6, 3].collect { finalSize(it, 999, 1) })
    }

    def 'the batch kernel agrees with the driver on random model #seed'() {
        given:
        def random = new Random(seed)
        def names = ('A'..'E').toList()
        def flows = (0..6).collect {
            def (from, to) = names.shuffled(random)
            "flow $from >> $to, ${0.05 + random.nextDouble()}*$from*${['k', "k*${names.shuffled(random)[0]}/100", '(1 + 0.5*sin(t))', "1/(1 + $to/50)"][random.nextInt(4)]}"
        }

        when:
        def pairs = numbers("""model { ${flows.join('\n')}
                flow A >> B, k*A; params k: 1; initial A: 100, B: 10 }
            def s = scenario { params start: 3; time 0..20; during(start..start + 2) { k *= 0.2 }; at(7.5) { move B >> A, B/2 } }
            def grid = sweep(s) { vary k: [0.2, 1], start: [0, 7.5]; measure x: last('B'), y: peak('B'), z: value('A', 7.5) }
            (0..3).each { i ->
                def one = scenario(from: s) { params k: grid['k'][i], start: grid['start'][i] }
                [grid['x'][i], one.last('B'), grid['y'][i], one.peak('B').value, grid['z'][i], one.value('A', 7.5)].each { println it }
            }""").collate(2)

        then:
        pairs.size() == 12
        near(pairs*.first(), pairs*.last())

        where:
        seed << (1..12)
    }

    def '#what are the same to the bit on any number of threads'() {
        expect:
        [1, 3].collect {
            numbers(BASE + script, '--threads', it)
            folder.resolve('x.csv').text
        }.unique().size() == 1

        where:
        what       | script
        'measures' | "csv sweep(base, samples: 3000, seed: 1) { vary beta: uniform(0.1, 1); measure x: peak('I') }, to: 'x.csv'"
        'bands'    | "csv sweep(base, samples: 3000, seed: 1) { vary beta: uniform(0.1, 1) }, to: 'x.csv'"
        'outbreaks' | "csv scenario(from: base) { stochastic runs: 1500, seed: 1 }, to: 'x.csv'"
    }

    def 'bands that are merged from ranges of runs have the closed forms, on any number of threads'() {
        when: 'X at time 2 is uniform on 0..2/e'
        def texts = [1, 3].collect {
            numbers('''model { dX = -X/2; initial X: 1; time 0..2 }
                csv sweep(scenario {}) { vary X: linspace(0, 2, 70_001) }, to: 'x.csv' ''', '--threads', it)
            folder.resolve('x.csv').readLines()
        }
        def last = texts[0].last().split(',')*.toDouble()

        then:
        texts[0] == texts[1]
        near(last[1..2], [1, 2 * Math.sqrt(70_001 * 70_002d / 12) / 70_000].collect { it / Math.E })
        near(last[3..7], Bands.SHARES.collect { 2 * it / Math.E }, 1e-3)
    }

    def 'a run is the same to the bit among few lanes and among many'() {
        when:
        def found = [2, 300].collect { count ->
            numbers(SIR + """def s = scenario { time 0..90; after(20) { beta *= 1 + 0.1*sin(t) } }
                def grid = sweep(s) { vary beta: linspace(0.3, 0.6, $count); measure a: peak('I'), b: value('I', 7.3), c: total('infections') }
                ['a', 'b', 'c'].each { println grid[it][0] }""")
        }

        then:
        found[0].size() == 3
        found[0] == found[1]
    }

    def 'bands of a decay have the mean and quantiles of its uniform rate'() {
        expect:
        near(numbers('''model { dX = -k*X; params k: 1; initial X: 1 }
            def bands = sweep(scenario { time 0..2, step: 0.1 }, samples: 5000, seed: 1) { vary k: uniform(0, 1) }
            ['X_mean', 'X_median', 'X_q975'].each { println bands[it][10] }'''), [1 - Math.exp(-1), Math.exp(-0.5), Math.exp(-0.025)], 1e-3)
    }

    def 'bands of a long grid, whose runs come in order of size, have its quantiles'() {
        expect:
        near(numbers('''model { dX = -k*X; params k: 1; initial X: 1 }
            def bands = sweep(scenario { time 0..2, step: 0.1 }) { vary k: linspace(0, 10, 20_001) }
            ['X_q025', 'X_median', 'X_q975'].each { println bands[it][10] }'''), [-9.75, -5, -0.25].collect { Math.exp(it) }, 1e-3)
    }

    def 'bands count a named flow from row to row, and leave out a run that fails'() {
        expect:
        near(numbers('''model { arrivals = flow(none >> X, k); dY = (k == 2 ? 9 : 0)*Y**2; params k: 1; initial X: 0, Y: 1 }
            def bands = sweep(scenario { time 0..2, step: 0.5 }) { vary k: [1, 2, 5] }
            println bands.mean('arrivals', 2); println bands.mean('X', 2)'''), [1.5, 6])
    }

    def 'Sobol indices are those of the Ishigami function'() {
        when:
        def found = numbers('''model { dX = sin(a) + 7*sin(b)**2 + 0.1*c**4*sin(a); params a: 0, b: 0, c: 0; initial X: 0 }
            def any = uniform(-Math.PI, Math.PI)
            def s = sensitivity(scenario { time 0..1 }, samples: 8192, seed: 1) { vary a: any, b: any, c: any; measure x: last('X') }
            ['a', 'b', 'c'].each { println s.first('x', it); println s.total('x', it) }''')

        then:
        found.size() == 6
        [found, [0.3139, 0.5576, 0.4424, 0.4424, 0, 0.2437]].transpose().every { a, b -> Math.abs(a - b) < 0.02 }
    }

    def 'dates can be varied, and r0 measured'() {
        expect:
        near(numbers(SIR + '''def s = scenario { time 0..50, start: '2020-01-01'; params day: 1; after(day) { gamma = 1 } }
            def grid = sweep(s) { vary day: ['2020-01-11', '2020-02-01']; measure r: r0 }
            (grid['day'] + grid['r']).each { println it }'''), [10, 31, 3, 3])
    }

    def 'one failed run does not lose the rest'() {
        when:
        def result = run('''model { dX = k*X**2; params k: 0; initial X: 1 }
            println sweep(scenario { time 0..2 }) { vary k: [0.25, 1]; measure x: last('X') }['x'].collect { it.isNaN() ? it : it.round(4) }''')

        then:
        result.out.trim() ==~ /\[2\.0, NaN]/
        result.err.contains('1 of')
    }
}
