package org.sirworkbench.chart

/** Pictures that could mislead, or be hard to read. */
class LegibilitySpec extends SvgSpecification {
    static final String TWO = FigureSpec.TWO
    static final String GROUPS = FigureSpec.GROUPS

    def 'a shared scale takes in panels by group and any ylim, and leaves heat maps and log axes alone'() {
        when:
        numbers(GROUPS + TWO + """panels(scales: 'shared', to: 'f.svg') {
    plot a, show: ['I']; plot s, by: 'age', show: ['I']; plot a, show: ['I'], log: true, time: 0..100
    plot sweep(a) { vary beta: linspace(0.2, 0.3, 9), gamma: linspace(0.05, 0.09, 9); measure x: r0 }
}
panels(scales: 'shared', to: 'g.svg') { plot a, show: ['I']; plot b, show: ['I'], ylim: 0..6000 }""")

        then:
        texts('f').count('4,000') == 3 && texts('f').containsAll(['0.07', '10'])
        texts('g').count('6,000') == 2
    }

    def 'bars in a window of time are scaled to that window'() {
        expect: 'I grows at most as exp(0.2 t), and at least as exp(0.19 t) while S is above 970'
        numbers(TWO + "plot a, show: ['I'], kind: 'bars', time: 0..10, to: 'f.svg', style: { println it.styler.YAxisMax }")[0].with { it > Math.exp(1.9) && it < 1.1*Math.exp(2) }
    }

    def 'what is on the right axis stays a line over bars and stacks, and a flow there is a rate'() {
        when:
        def printed = numbers(SIR + '''def s = scenario { time 0..70, step: 7 }
plot s, show: ['infections'], right: ['Rt'], kind: 'bars', to: 'f.svg', style: { println it.getSeries('Rt').YData[0] }
plot s, show: ['S', 'I'], right: ['infections'], kind: 'bars', stacked: true, to: 'g.svg', style: { println it.getSeries('infections').YData[0] }''')

        then:
        near(printed, [2.997, 0.2997])
        texts('f').contains('infections per 7 days') && texts('g').contains('infections per day')
    }

    def 'data stand on the axis of their curve: #options'() {
        expect:
        numbers(TWO + '''def seen = data(time: [10, 20], I: [7, 50], R: [3, 24])
plot a, right: ['R'], data: seen, to: 'f.svg', ''' + options + ''', style: { chart ->
    ['I (data)', 'R (data), right axis'].each { println chart.getSeries(it).YAxisGroup }
}''') == [0, 1]

        where:
        options << ["show: ['I']", "show: ['I', 'R']", "show: ['I'], columns: ['R', 'I']"]
    }

    def 'a stack refuses to count anyone twice: #shown'() {
        expect:
        refusal(GROUPS.replace('time 0', 'aged = I[old] + R[old]\n    time 0') + "plot s, show: $shown, stacked: true").contains('count it twice')

        where:
        shown << ["['I', 'I[old]']", "['R[old]', 'aged']"]
    }

    def 'two panels at 85 mm have their title once, and all their axis titles at full size'() {
        when:
        numbers(TWO + "panels(width: '85mm', fontSize: 8, to: 'f.svg') { plot a, b, show: ['I']; plot a, b, show: ['Rt'] }")
        def titles = svg('f').depthFirst().findAll { it instanceof Node && it.name() == 'text' && it.text() in ['Time (days)', 'Reproduction', 'number (Rt)'] }

        then:
        texts('f').count('A and B') == 1
        titles.collect { inherited(it, 'font-size') } == ['15px'] * 4
    }

    def 'panels by group inside a figure keep their room, and share its legend'() {
        when:
        numbers(GROUPS + "panels(to: 'f.svg') { plot s, by: 'age', legend: 'right'; diagram s; plot s, legend: false }; panels(legend: 'right', to: 'g.svg') { plot s, by: 'age'; plot s }")

        then:
        at('f', 'R').y < at('f', 'young').y
        texts('g').count('R') == 1 && at('g', 'R').x > 850
    }

    def 'long names of groups are broken into lines'() {
        when:
        numbers("""def row = ['Children of school age': 1, 'Adults who go to work': 2]
plot matrix(row.collectEntries { [it.key, row] }), width: '85mm', to: 'f.svg'""")

        then:
        texts('f').count('school age') == 2 && texts('f').every { !it.contains('…') }
    }

    def 'the label of a rule goes to the end that curves leave free, and can be read on a heat map'() {
        when:
        numbers(TWO + """plot a, show: ['R'], hline: [Goal: 925], to: 'f.svg'
plot sweep(a) { vary beta: linspace(0.2, 0.3, 9), gamma: linspace(0.05, 0.09, 9); measure x: r0 }, hline: [Usual: 0.08], to: 'g.svg'""")

        then:
        at('f', 'Goal').x < 120
        svg('g').depthFirst().count { it instanceof Node && it.name() == 'rect' && inherited(it, 'fill') ==~ /white|rgb\(255,255,255\)/ && inherited(it, 'fill-opacity') ==~ /0\.8\d*/ } == 2
    }

    def 'a letter that no font has is warned of, unless a browser will draw it'() {
        expect: 'U+0378 is no letter at all'
        run(TWO + "['png', 'svg'].each { plot a, ylabel: 'β ${0x378 as char}', to: \"f.\$it\" }").err.findAll(/no font on this machine has ., so/).size() == 1
    }

    def 'the words for a chart claim no more digits than its points have'() {
        when:
        numbers(SIR + "plot scenario { initial S: 999_000, I: 1000 }, show: ['I'], to: 'f.svg'")

        then:
        svg('f').@'aria-label'.contains("reaches about ${Math.round(peakSize(3, 999, 1))},000.")
    }

    def 'the bars of a choice by group name their groups'() {
        when:
        numbers(GROUPS.replace('0.1*I', 'k[age]*I').replace('time 0', 'params k: 0.1\n    time 0') + "plot optimise(s) { choose k[age]: [0.1, 0.2]; maximise last('R') }, kind: 'values', to: 'f.svg'")

        then:
        at('f', 'age').y > at('f', 'young').y
    }
}
