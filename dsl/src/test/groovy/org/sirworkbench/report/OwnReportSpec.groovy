package org.sirworkbench.report

import java.awt.image.BufferedImage
import javax.imageio.ImageIO

import org.sirworkbench.ScriptSpecification

/** What users put into a report: mathematics, captions, tables, images and chosen rows. */
class OwnReportSpec extends ScriptSpecification {
    static final String TWO = SIR + "def a = scenario('A') { }\ndef b = scenario('B') { params beta: 0.2 }\n"
    static final String HOSPITAL = '''model {
        flow S >> E, beta*S*I/N; flow E >> I, E/2; flow I >> R, 0.18*I; admissions = flow(I >> H, 0.02*I); flow H >> D, H/7
        params beta: 0.5; initial S: 9990, I: 10; time 0..900
    }
    def a = scenario('A') { }
    def b = scenario('B') { after(20) { beta *= 0.7 } }
    '''

    def 'the formulas of #text are #formulas'() {
        expect:
        (Markdown.html(text) =~ /aria-label="(.*?)"/).collect { it[1] } == formulas

        where:
        text                                 | formulas
        'so $R_0$ and $2\\beta_{1}*x_1*y$.'  | ['R_0', '2\\beta_{1}*x_1*y']
        'costs $5 and $10, or $5-$10'        | []
        '5$ or 10$; US$5 or CA$x'            | []
        '$5 while $R_t < 1$'                 | ['R_t &lt; 1']
        '`$x$` and \\$y\\$'                  | []
        '$$\na\n+ b\n$$'                     | ['a + b']
        '| h |\n|---|\n| $x$ |'              | ['x']
        '| h | i |\n|-|-|\n| $P(a|b)$ | $c$ |' | ['P(a|b)', 'c']
        '| h | i |\n|-|-|\n|$5|$x$|'         | ['x']
    }

    def '#text reads as #html'() {
        expect:
        Markdown.html(text).trim() == "<p>$html</p>"
        Markdown.html(Markdown.tidied(text)) == Markdown.html(text)

        where:
        text                        | html
        'beta*S*I/N'                | 'beta*S*I/N'
        '(1-p)*(1-q)*r, x**2, y**2' | '(1-p)*(1-q)*r, x**2, y**2'
        '*the rate β*S*I* and **b**' | '<em>the rate β*S*I</em> and <strong>b</strong>'
        '**un**likely, **(a)**'     | '<strong>un</strong>likely, <strong>(a)</strong>'
        '这是**重点**内容'           | '这是<strong>重点</strong>内容'
        '$5 and $10'                | '$5 and $10'
    }

    def 'the backslashes of LaTeX are kept, and those of Groovy work as before'() {
        expect:
        run('''def x = 3
            println '\\beta, \\tau\\tand\\nu'
            println '$\\nu \\frac{a}{b} \\left( \\Omega \\right)\\, x \\\\ y$\\nnext'
            println '$\\\\beta$'
            println "\\$\\beta = ${x} \\times \\gamma\\$"''').out.readLines() ==
                ['\\beta, \\tau\tand', 'u', '$\\nu \\frac{a}{b} \\left( \\Omega \\right)\\, x \\\\ y$', 'next', '$\\beta$', '$\\beta = 3 \\times \\gamma$']
        run('println \'$\\nearrow \\nothing{x}$\'').out.trim() == '$\\nearrow \\nothing{x}$'
        refusal("println 'C:\\data'").contains('test.sir:1:12: error: in quotes, a backslash')
        refusal('println "the $R_0$ is"').contains('single quotes')
    }

    def 'a formula that cannot be set, or would read a file, stays text with a warning'() {
        when:
        def result = run('report("R", to: "r.html") { text \'$\\foo<b>$ and $\\includegraphics{a.png}$\' }')

        then:
        result.err.count('is shown as it is typed') == 2
        page().contains('<p>$\\foo&lt;b&gt;$ and $\\includegraphics{a.png}$</p>')
    }

    def 'a faulty formula is found in indented text too'() {
        expect:
        run("report('R', to: 'r.html') {\n    text '''\n        Some\n\n        \$\\foo\$\n    '''\n}").err.count('is shown as it is typed') == 1
    }

    def 'author, captions, a table and an image are in both formats, and text stays text'() {
        given:
        ImageIO.write(new BufferedImage(4, 4, BufferedImage.TYPE_INT_RGB), 'png', folder.resolve('map.png').toFile())

        when:
        numbers(TWO + '''for (name in ['r.html', 'r.md']) report('R', to: name, author: ['A <b>', 'B'], date: 'May') {
            plot a, caption: 'With $R_0$ <i>'
            table([[Year: 2026, Cost: 12345.678], [Year: 2027, Note: '<u>a|b']], caption: '1. *Mine*')
            image 'map.png', width: '40mm', alt: 'A "map"', caption: 'Where'
        }''')
        def markdown = page('r.md')

        then:
        ['A &lt;b&gt;, B · May', '<strong>Figure 1.</strong> With <span class="math">', '<strong>Table 1.</strong> 1. <em>Mine</em>', '>2026<', '>12,346<',
         '&lt;u&gt;a|b', 'alt="A &quot;map&quot;" style="width:40mm" src="data:image/png;base64,' + folder.resolve('map.png').bytes.encodeBase64(),
         '<strong>Figure 2.</strong> Where', 'map.png, SHA-256'].findAll { !page().contains(it) } == []
        !(page() =~ /<[biu]>/)
        ['**Figure 1.** With $R_0$', '| 2026 | 12,346 |  |', '| 2027 |  | &lt;u&gt;a\\|b |', '](r-figure-2.png)'].findAll { !markdown.contains(it) } == []
        folder.resolve('r-figure-2.png').bytes == folder.resolve('map.png').bytes
    }

    def 'a table may be rows, columns or a result'() {
        when:
        numbers('''table([[n: 'a', x: 1/3], [n: 'b', x: 2]], to: '0.csv')
            table([['n', 'x'], ['a', 1/3], ['b', 2]], to: '1.csv')
            table([['a', 1/3], ['b', 2]], header: ['n', 'x'], to: '2.csv')
            table n: ['a', 'b'], x: [1/3, 2], to: '3.csv'
            table data(day: [1, 2], x: [1/3, 2]), to: '4.csv\'''')

        then:
        (0..3).every { page("${it}.csv").readLines() == ['n,x', 'a,0.3333333333333333', 'b,2'] }
        page('4.csv').contains('0.3333333333333333')
    }

    def '#line is refused'() {
        given:
        file('a.png', 'not a picture')

        expect:
        refusal(TWO + line).contains(message)

        where:
        line                               | message
        'table([[1, 2], [3, 4]])'          | 'no header'
        "table([['a', 'b'], [1]])"         | 'row 2 has 1 cells'
        'table([])'                        | 'empty'
        "report { image 'a.png' }"         | 'not a PNG'
        "image 'a.png'"                    | 'belongs inside a report'
        "compare a, b, show: 'Atack rate'" | "did you mean 'Attack rate'?"
    }

    def 'names of the user win over the new words'() {
        given:
        file('own.sir', 'def table(x) { 2*x }')

        expect:
        numbers("include 'own.sir'\ndef image = { it + 1 }\nprintln table(2)\nprintln image(2)\n" +
                "println scenario { model { dX = caption }; params caption: 2; initial X: 0; time 0..1 }.last('X').round(6)") == [4, 3, 2]
    }

    def 'compare shows what a decision needs, and its file keeps every row'() {
        when:
        def labels = run(HOSPITAL + "compare a, b; compare a, b, to: 'c.csv'").out.readLines().collect { it.trim().split(/\s{3,}/)[0] }

        then:
        labels.containsAll(['Infections averted', 'Peak I', 'Peak H', 'New infections', 'Attack rate', 'Final D', 'Total admissions'])
        labels.intersect(['Final E', 'Final H', 'Final S', 'Peak E', 'R0']) == []
        page('c.csv').readLines()*.takeBefore(',').containsAll(['statistic', 'Final E', 'Peak E', 'R0'])
    }

    def 'compare shows the rows that are asked for, in that order'() {
        when:
        numbers(TWO + "compare a, b, show: ['attackRate', 'R0', 'Peak I', 'beta', 'infections', 'final R'], to: 'c.csv'")
        def rows = page('c.csv').readLines().tail()*.split(',')
        def size = finalSize(2, 999, 1)

        then:
        rows*.first() == ['Attack rate', 'R0', 'Peak I', 'beta at the start', 'Total infections', 'Final R']
        near(rows*.last(), [size / 1000, 2, peakSize(2, 999, 1), 0.2, size - 1, size], 1e-5)
    }

    def 'stochastic scenarios have rows to choose too'() {
        when:
        numbers('''model { deaths = flow(X >> Y, k*X); initial X: 100; time 0..1 }
            def a = scenario { params k: 1; stochastic runs: 200, seed: 1 }
            compare a, scenario(from: a) { params k: 2 }, show: ['deaths', 'Final X'], to: 'c.csv\'''')
        def means = page('c.csv').readLines().tail().collect { it.split(',').last() }

        then:
        near(means, [100 * (1 - Math.exp(-2)), 100 * Math.exp(-2)], 0.06)
    }

    private String page(String name = 'r.html') {
        folder.resolve(name).getText('UTF-8')
    }
}
