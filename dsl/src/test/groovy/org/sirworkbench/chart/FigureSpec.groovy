package org.sirworkbench.chart

import groovy.xml.XmlParser
import javax.imageio.ImageIO
import org.apache.pdfbox.Loader
import org.apache.pdfbox.text.PDFTextStripper
import org.sirworkbench.ScriptSpecification

/** The options of pictures, read back from their files and from the chart that XChart is given. */
class FigureSpec extends ScriptSpecification {
    static final String TWO = SIR + '''def a = scenario('A') { }
def b = scenario('B') { during(20..60) { beta *= 0.5 } }
'''
    static final String GROUPS = '''model {
    strata age: ['young', 'old']
    flow I[age] >> R[age], 0.1*I[age]
    initial I: [young: 4000, old: 100]
    time 0..50
}
def s = scenario('Aged') { }
'''

    def 'a figure of 85 mm has that width, real text of 8 points and its resolution, in each format'() {
        when:
        numbers(TWO + "['pdf', 'svg', 'png'].each { plot a, width: '85mm', height: '6cm', fontSize: 8, dpi: 600, legend: 'right', hline: [Beds: 200], to: \"f.\$it\" }")
        def pdf = Loader.loadPDF(folder.resolve('f.pdf').toFile())
        Map<String, Double> sizes = [:]
        new PDFTextStripper() {
            void writeString(String text, List letters) { sizes[text] = letters[0].textMatrix.scalingFactorX }
        }.getText(pdf)
        def png = ImageIO.getImageReadersByFormatName('png').next().tap { input = ImageIO.createImageInputStream(folder.resolve('f.png').toFile()) }

        then:
        near([pdf.getPage(0).mediaBox.width, pdf.getPage(0).mediaBox.height], [85, 60].collect { it / 25.4 * 72 }, 1e-5)
        near(['Beds', 'Infectious (I)', '1,000'].collect { sizes[it] }, [8, 8, 8], 0.005)
        pdf.getPage(0).resources.with { fontNames.every { getFont(it).embedded } && !XObjectNames }
        svg('f').@width == '85.0mm' && texts('f').containsAll(['Beds', 'Infectious (I)', 'Time (days)', 'People', '1,000'])
        [png.getWidth(0), png.getHeight(0)] == [2008, 1417]
        png.getImageMetadata(0).getAsTree('javax_imageio_png_1.0').getElementsByTagName('pHYs').item(0).getAttribute('pixelsPerUnitXAxis') == '23622'

        cleanup:
        pdf?.close()
        png?.input?.close()
    }

    def 'a size in pixels is that of the PNG, for diagrams and equations too'() {
        when:
        numbers(TWO + "diagram a, width: '640px', height: '360px', to: 'd.png'; equations a, width: '2in', dpi: 100, to: 'e.png'; equations a, to: 'e.pdf'")

        then:
        ['d', 'e'].collect { ImageIO.read(folder.resolve("${it}.png").toFile()).width } == [640, 200]
        folder.resolve('e.pdf').getText('ISO-8859-1').startsWith('%PDF')
    }

    def 'limits, rules, colours and patterns are drawn where and as they are asked for'() {
        when:
        numbers(TWO + "plot a, b, show: ['I'], ylim: 0..500, hline: [Beds: 200], vline: [Start: 350], colors: [B: '#a00'], lines: [B: 'dashed'], legend: false, to: 'f.svg'")
        def place = { label, axis -> svg('f').depthFirst().find { it instanceof Node && it.name() == 'text' && it.text() == label }.attribute(axis) as double }
        def curves = svg('f').depthFirst().findAll { it instanceof Node && it.name() == 'path' && inherited(it, 'stroke') == 'rgb(170,0,0)' && it.@fill == 'none' }

        then:
        texts('f').contains('500') && !texts('f').contains('B')
        (place('200', 'y') - place('Beds', 'y')).with { it > 5 && it < 25 }
        (place('Start', 'x') - place('350', 'x')).with { it > 5 && it < 25 }
        curves.size() == 1 && inherited(curves[0], 'stroke-dasharray') && curves[0].@d.count('M') == 1
    }

    def 'style is given the data in their own units, once, and what it changes is drawn'() {
        when:
        def printed = numbers(TWO + '''plot a, to: 'f.svg', style: { chart ->
    println chart.getSeries('I').YData.toList().max()
    chart.title = 'Mine'
    chart.styler.YAxisMax = 5000
    chart.styler.XAxisDecimalPattern = '0.00'
    chart.styler.legendPosition = 'InsideNE'
    chart.getSeries('S').label = 'Open'
    chart.removeSeries('Recovered (R)')
    chart.addSeries('Added', [0, 400], [0, 900])
}''')

        then:
        near(printed, [peakSize(3, 999, 1)], 1e-4)
        texts('f').containsAll(['Mine', '5,000', '100.00', 'Open', 'Added']) && !texts('f').contains('Recovered (R)')
    }

    def 'bars hold the rows, and stacks add up'() {
        when:
        def printed = numbers(SIR + '''def s = scenario { time 0..700, step: 7 }
plot s, show: ['infections'], kind: 'bars', to: 'f.svg', style: { println it.getSeries('infections').YData.toList().collate(5).sum { box -> box[2] } }
plot s, stacked: true, to: 'g.svg', style: { chart ->
    def edges = chart.getSeries('R').YData.findAll { !it.naN }
    def top = edges.drop(edges.size().intdiv(2))
    println top.min()
    println top.max()
}''')

        then:
        near(printed, [finalSize(3, 999, 1) - 1, 1000, 1000], 1e-4)
        texts('f').contains('infections per 7 days')
    }

    def 'panels by group share a scale unless they are freed, and name their axes once'() {
        when:
        numbers(GROUPS + "plot s, by: 'age', show: ['I'], to: 'f.svg'; plot s, by: 'age', show: ['I'], scales: 'free', to: 'g.svg'")

        then:
        texts('f').count('4,000') == 2 && texts('f').count('Time (days)') == 1
        texts('g').count('4,000') == 1 && texts('g').contains('100')
    }

    def 'a scenario without the groups says so'() {
        when:
        numbers(GROUPS + SIR + "plot scenario('Whole') { }, s, by: 'age', show: ['I'], to: 'f.svg'")

        then:
        texts('f').containsAll(['Whole (all groups)', 'Aged'])
    }

    def 'panels are lettered, and hold any picture'() {
        when:
        numbers(TWO + """def m = matrix([x: [x: 1.5, y: 2], y: [x: 3, y: 4.5]])
panels(columns: 2, to: 'f.svg') { plot b, title: ''; phase b, title: ''; diagram b; plot m }""")

        then:
        texts('f').containsAll(['A', 'B', 'C', 'D', 'Time (days)', 'Trajectory', '1.5', '4.5'])
        folder.toFile().list().toList().sort() == ['f.svg', 'test.sir']
    }

    def 'a scenario keeps its look; sixteen differ; and their interventions have one entry'() {
        when:
        def result = run(SIR + '''def all = (1..16).collect { k -> scenario("P$k") { during(k..k + 30) { beta *= 0.5 } } }
def looks = { names -> { chart -> println names.collect { chart.getSeries(it).with { "$lineColor.RGB$lineStyle.dashArray" } }.join(';') } }
plot all, to: 'f.svg', style: looks(all*.name)
plot all[11], all[2], show: ['I'], to: 'g.svg', style: looks(['P12', 'P3'])''')
        def (first, second) = result.out.readLines().findAll { it.contains(';') }*.tokenize(';')

        then:
        first.toSet().size() == 16 && second == first[11, 2]
        texts('f').findAll { it.toLowerCase().contains('intervention') } == ['Interventions']
    }

    def 'Rt is beta S / (gamma N) in columns, files and charts, on both sides of a jump'() {
        when:
        def printed = numbers(TWO + '''println b['Rt'].indices.collect { Math.abs(b['Rt'][it] - (b['time'][it] >= 20 && b['time'][it] < 60 ? 1.5 : 3)*b['S'][it]/1000) }.max() + 1
println b.peak('Rt').value
println a.duration('Rt', above: 1)/a.peak('I').time
csv b, show: ['Rt'], to: 'f.csv'
plot b, show: ['Rt'], to: 'f.svg', style: { chart ->
    def rt = chart.getSeries('Rt')
    def jump = rt.XData.findIndexValues { Math.abs(it - 20) < 1e-5 }
    println rt.YData[jump.first() as int]/rt.YData[jump.last() as int]
}
plot scenario { stochastic runs: 5, seed: 1 }, show: ['Rt'], to: 'g.svg', style: { println it.getSeries('Median').YData[0] }''')

        then:
        near(printed, [1, 2.997, 1, 2, 2.997])
        folder.resolve('f.csv').readLines().with { it[0] == 'time,Rt' && near(it[1].tokenize(',')[1], 2.997) }
    }

    def "a user's own Rt and panels win"() {
        expect:
        numbers(SIR.replace('params', 'Rt = 7 + 0*S\n    params') + '''def panels(n) { n + 1 }
def s = scenario { }
println s['Rt'][3]
plot s, show: ['Rt'], to: 'f.svg', style: { println it.getSeries('Rt').YData[0] }
println panels(1)''') == [7, 7, 2]
    }

    def 'it refuses #line'() {
        expect:
        refusal(TWO + line).contains(reason)

        where:
        line                                                    | reason
        'plot a, width: 85'                                     | "width: '85mm'"
        "plot a, width: '30mm', fontSize: 20"                   | 'no room for type of 20 points'
        "plot a, width: '100in', dpi: 600"                      | 'the limit is'
        'plot a, log: true, ylim: 0..10'                        | 'a log axis cannot reach 0'
        "plot a, colors: [J: 'red']"                            | "nothing on this chart is called 'J'"
        'plot a, vline: 500'                                    | 'off the chart'
        'plot a, b, stacked: true'                              | 'alternatives do not'
        "panels { plot a, to: 'a.png' }"                        | 'one file and size'
        'explore a, ylim: 0..1'                                 | 'the explorer fits'
        'plot a, style: { it.styler.plotGridLinesStroke = null }' | 'XChart cannot draw'
    }

    private Node svg(String name) {
        new XmlParser(false, false).parse(folder.resolve("${name}.svg").toFile())
    }

    private List<String> texts(String name) {
        svg(name).depthFirst().findAll { it instanceof Node && it.name() == 'text' }*.text()
    }

    private static String inherited(Node node, String attribute) {
        node == null ? null : node.attribute(attribute) ?: inherited(node.parent(), attribute)
    }
}
