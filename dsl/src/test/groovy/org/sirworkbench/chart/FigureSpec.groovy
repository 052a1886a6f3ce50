package org.sirworkbench.chart

import java.nio.ByteBuffer
import javax.imageio.ImageIO
import org.apache.pdfbox.Loader
import org.apache.pdfbox.text.PDFTextStripper

/** The options of pictures, read back from their files and from the chart that XChart is given. */
class FigureSpec extends SvgSpecification {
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
        numbers(GROUPS + "plot s, by: 'age', show: ['I'], to: 'f.svg'; plot s, by: 'age', show: ['I'], right: ['R'], scales: 'free', to: 'g.svg'")

        then:
        texts('f').count('4,000') == 2 && texts('f').count('Time (days)') == 1
        places('g', '4,000').every { it.x < 450 } && texts('g').contains('100') && texts('g').count('R') == 1
    }

    def 'a scenario without the groups says so'() {
        when:
        numbers(GROUPS + SIR + "plot scenario('Whole') { }, s, by: 'age', show: ['I'], to: 'f.svg'")

        then:
        texts('f').containsAll(['Whole (not by age)', 'Aged'])
    }

    def 'what is drawn whole under one group says so, and a partial total is divided as lines and as bars'() {
        when:
        def printed = numbers("""model {
    strata age: ['young', 'old'], town: ['a', 'b']
    dI[age, town] = -0.1*I[age, town]
    first = I['young', 'a']
    initial I: [young: [a: 1, b: 2], old: [a: 4, b: 8]]
    time 0..5
}
def s = scenario { }
plot s, by: 'town', show: ['I[young]', 'first'], to: 'f.svg'
plot s, by: 'age', show: ['I[young]', 'I'], to: 'g.svg'
[[:], [kind: 'bars']].each { kind ->
    plot(kind + [by: 'town', show: ['I[young]'], to: 'h.svg', style: { println it.getSeries('I[young]').YData.findAll { !it.naN }.max() }], s)
}""")

        then:
        texts('f').findAll { it.contains('not by') } == ['first (not by town)']
        texts('g').every { !it.contains('not by') }
        near(printed, [1, 2, 1, 2])
    }

    def 'a legend at #place stands there, within the page'() {
        when:
        numbers(TWO + "plot a, b, show: ['I'], legend: '$place', to: 'f.svg'")
        def entry = at('f', 'B: intervention')

        then:
        entry.x > left && entry.x < right && entry.y > top && entry.y < bottom
        (entry.x > at('f', '400').x) == (place == 'right')

        where:
        place          | left | right | top | bottom
        'top'          | 0    | 400   | 0   | 80
        'bottom'       | 0    | 400   | 440 | 480
        'right'        | 600  | 700   | 160 | 320
        'top left'     | 50   | 200   | 50  | 160
        'top right'    | 550  | 700   | 50  | 160
        'bottom left'  | 50   | 200   | 320 | 430
        'bottom right' | 550  | 700   | 320 | 430
    }

    def 'a legend that has no room at the right goes on top'() {
        when:
        numbers(SIR + """def all = (1..16).collect { k -> scenario("P\$k") { params beta: k/20 } }
plot all, legend: 'right', width: '800px', height: '300px', fontSize: 10.5, to: 'f.svg'""")

        then:
        (1..16).every { at('f', "P$it").y.with { it > 0 && it < 110 } }
    }

    def 'a narrow figure keeps three ticks, and its curves leave room for the label of a rule'() {
        when:
        numbers(TWO + "plot a, b, show: ['I'], width: '85mm', fontSize: 8, vline: [Lockdown: 20], to: 'f.svg'")

        then:
        texts('f').containsAll(['100', '200', '300'])
        at('f', '300').y - at('f', 'Lockdown').y > 7
    }

    def 'a list of colours goes to the scenarios in order, and one end of an axis can be left to the data'() {
        when:
        def printed = numbers(TWO + """phase a, b, colors: ['red', '#00f'], lines: ['solid', 'dotted'], ylim: [-50, null], to: 'f.svg', style: { chart ->
    ['A', 'B'].each { name -> chart.getSeries(name).with { println lineColor.RGB & 0xFFFFFF; println lineStyle.dashArray ? 1 : 0 } }
    println chart.styler.YAxisMin
    println chart.styler.YAxisMax
}""")

        then:
        printed.take(5) == [0xFF0000, 0, 0x0000FF, 1, -50]
        printed[5] > peakSize(3, 999, 1) && printed[5] < 1.1*peakSize(3, 999, 1)
    }

    def 'a rule can stand at a date'() {
        when:
        numbers(SIR + "plot scenario { time 0..150, start: '2026-01-01' }, vline: [Spring: '2026-03-01'], hline: [100, 200], to: 'f.svg'")

        then:
        (at('f', 'Spring').x - at('f', 'Mar').x).with { it > 10 && it < 30 }
    }

    def 'a PNG of #options is #pixels pixels wide, and records #dpi dpi'() {
        when:
        numbers(TWO + "plot a, $options to: 'f.png'")
        def bytes = ByteBuffer.wrap(folder.resolve('f.png').bytes)

        then:
        bytes.getInt(16) == pixels
        Math.round(0.0254*bytes.getInt(folder.resolve('f.png').getText('ISO-8859-1').indexOf('pHYs') + 4)) == dpi

        where:
        options                      | pixels | dpi
        ''                           | 1600   | 192
        "width: '4in',"              | 1200   | 300
        "width: '700px',"            | 700    | 96
        "width: '900px', dpi: 150,"  | 900    | 150
        "height: '3in', dpi: 100,"   | 500    | 100
    }

    def 'a matrix has each value at its row and column, and a vector is bars'() {
        when:
        def printed = numbers("""plot matrix([young: [young: 1.5, old: 2.5], old: [young: 3.5, old: 4.5]]), xlabel: 'Contact', to: 'f.svg', style: {
    println it instanceof org.knowm.xchart.HeatMapChart ? 1 : 0
}
plot vector([young: 7, old: 3]), to: 'g.svg', style: { chart -> chart.seriesCollection[0].YData.toList().collate(5).each { println it[2] } }""")
        def (rows, columns) = ['x', 'y'].collect { axis ->
            ['young', 'old'].collect { label -> places('f', label).with { all -> axis == 'x' ? all.min { it.x }.y : all.max { it.y }.x } }
        }

        then:
        printed == [1, 7, 3]
        [['1.5', '2.5'], ['3.5', '4.5']].withIndex().every { values, row ->
            values.withIndex().every { value, column -> at('f', value).with { Math.abs(it.y - rows[row]) < 20 && Math.abs(it.x - columns[column]) < 20 } }
        }
        rows[0] > rows[1] && texts('f').contains('Contact')
    }

    def 'panels share a legend, and a scale if asked, and are real text in a PDF'() {
        when:
        numbers(TWO + """['svg', 'pdf'].each { format ->
    panels(columns: 1, title: 'Both', scales: 'shared', legend: 'bottom', to: "f.\$format") { [0..400, 0..15].each { plot a, show: ['I'], time: it, title: '', ylabel: 'Ill' } }
}""")

        then:
        texts('f').count('Infectious (I)') == 1 && texts('f').count('Ill') == 2
        places('f', '300').count { it.x < 100 } == 2
        at('f', 'A').x == at('f', 'B').x && at('f', 'Infectious (I)').y > places('f', 'Time (days)')*.y.max()
        Loader.loadPDF(folder.resolve('f.pdf').toFile()).withCloseable { new PDFTextStripper().getText(it) }.with { text -> ['Both', 'Ill', 'Time (days)'].every { text.contains(it) } }
    }

    def 'the values of a matrix that are far from 1 are written as elsewhere'() {
        when:
        numbers("plot matrix([x: [x: 0, y: 251_000], y: [x: 3, y: 0]]), to: 'f.svg'")

        then:
        texts('f').contains('3') && texts('f').every { !it.contains('E') }
    }

    def 'words stay words in a picture'() {
        when:
        numbers(TWO + "['svg', 'pdf'].each { plot a, title: '<b>&β', ylabel: '\$5 or 6\$', hline: ['<i>': 10], to: \"f.\$it\" }")

        then:
        texts('f')*.strip().containsAll(['<b>&β', '$5 or 6$', '<i>'])
        Loader.loadPDF(folder.resolve('f.pdf').toFile()).withCloseable { new PDFTextStripper().getText(it) }.contains('<b>&β')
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
        "plot a, to: 'f.jpg'"                                   | '.pdf, .png or .svg'
        'plot a, dpi: 1'                                        | 'from 10 to'
        'plot a, ylim: [5000, null]'                            | 'give both ends'
        'plot a, ylim: 5..1'                                    | 'must be below'
        "plot a, legend: 'rigth'"                               | "did you mean 'right'"
        "plot a, colors: ['reddish']"                           | 'is not a colour'
        "plot a, lines: [I: 'wavy']"                            | 'dashed'
        "plot a, scales: 'free'"                                | 'it is for panels'
        "plot a, vline: '2026-01-01'"                           | 'start:'
        'plot a, stacked: true, log: true'                      | 'in proportion'
        "plot a, b, kind: 'bars'"                               | 'choose one series'
        "plot a, style: 'dark'"                                 | 'a block'
        "plot a, style: { it.getSeries('J') }"                  | "no series called 'J'"
        "diagram a, legend: 'right'"                            | 'it is for charts'
        'plot matrix([x: [x: 1]]), ylim: 0..1'                  | 'the axes of a matrix'
        'panels { }'                                            | 'this block makes 0'
        'panels { panels { plot a } }'                          | 'inside panels'
        'plot a, xlim: 0..50'                                   | 'time: 0..60'
        "plot a, show: ['rt']"                                  | "did you mean 'Rt'"
        "plot a, hline: 'Beds'"                                 | 'hline: [Beds: 200]'
        "plot a, show: ['I', 'infections'], stacked: true"      | 'do not add up'
        'plot a, vline: 500'                                    | 'off the chart'
        'plot a, b, stacked: true'                              | 'alternatives do not'
        "panels { plot a, to: 'a.png' }"                        | 'one file and size'
        'explore a, ylim: 0..1'                                 | 'the explorer fits'
        'plot a, style: { it.styler.plotGridLinesStroke = null }' | 'XChart cannot draw'
    }
}
