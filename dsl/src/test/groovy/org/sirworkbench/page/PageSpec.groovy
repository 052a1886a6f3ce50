package org.sirworkbench.page

import javax.imageio.ImageIO
import javax.xml.parsers.DocumentBuilderFactory
import org.openqa.selenium.Keys
import org.openqa.selenium.interactions.Actions
import org.sirworkbench.chromium.Chromium
import spock.lang.Requires

/** Uses pages as a student does, and checks their numbers against closed forms. */
@Requires({ Chromium.installed })
class PageSpec extends PageSpecification {
    static final String BUILT_IN = "explore 'SIR', to: 'app.html'"
    static final String ODD = '</script><img src=x onerror=alert(1)> "a" & 流感'

    def 'the keyboard moves a slider, and the address then shows the same to someone else'() {
        given:
        open(BUILT_IN)

        when:
        one('[type=range][name=R0]').sendKeys(Keys.ARROW_LEFT.toString() * 10)
        settle()

        then:
        near(figures('Peak I'), peakSize(2, 9999, 1), 5e-4)
        near(figures('Herd threshold') + figures('Recovery rate, gamma'), [50, 1 / 7], 5e-4)
        one('[type=range][name=R0]').accessibleName == 'Basic reproduction number, R0'
        SOON.eventually { assert browser.currentUrl.endsWith('app.html#R0=2') }
        one('[data-region=spoken]').getDomProperty('textContent').contains('R0 2, Peak I 1,535')

        when:
        visit('app.html', '#R0=25&Ip=3&.log=1')

        then: 'the slider has widened, and the axis stops at a tenth of a person'
        near(figures('Peak I'), peakSize(25, 9999, 1), 5e-4)
        one('[type=range][name=R0]').getDomProperty('value') == '25'
        writing().containsAll(['0.1', '1', '10', '100', '1,000', '10,000'])
        !writing().any { it.contains('10⁻') || it == '0.01' }
        folder.resolve('app.html').size() < 2e6
        browser.executeScript("return performance.getEntriesByType('resource').filter(it => !it.name.startsWith('blob:')).length") == 0
    }

    def 'a field reads what students type, and a fault keeps the last curves'() {
        given:
        open(BUILT_IN)

        when:
        type('R0', '2,5')
        type('S', '20,000')

        then:
        near(figures('Peak I'), peakSize(2.5, 20_000, 1), 5e-4)
        region('sliders').contains('20,000 is read as 20000.')

        when:
        type('R0', 'many')
        type('Ip', '0')

        then:
        region('sliders').contains('Type a number')
        region('messages').contains('Cannot solve') && region('messages').contains('last values that worked')
        near(figures('Peak I'), peakSize(2.5, 20_000, 1), 5e-4)
        near(saved('Save CSV').readLines().last().split(',')[3], finalSize(2.5, 20_000, 1))

        when:
        press('Reset')

        then:
        region('messages') == ''
        near(figures('Peak I'), peakSize(3, 9999, 1), 5e-4)
    }

    def 'a pin is named by what changed, and is in every export'() {
        given:
        open(BUILT_IN)

        when: 'the click itself ends the typing'
        one('[type=text][name=R0]').sendKeys(Keys.chord(Keys.CONTROL, 'a'), '6')
        press('Pin curves')
        type('R0', '2')
        def rows = saved('Save CSV').readLines()*.split(',')
        press('Copy as script')
        def script = one('textarea').getDomProperty('value')

        then:
        'R0 = 6' in writing()
        near(['SIR', 'R0 = 6'].collect { name -> rows.findAll { it[0] == name }.last()[4] }, [2, 6].collect { finalSize(it, 9999, 1) })
        DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(saved('Save SVG')).documentElement.textContent.contains('R0 = 6')
        ImageIO.read(saved('Save PNG')).width == 1600
        near(numbers(script.replaceAll(/(?m)^scenario(.*\n(?: .*\n)*})/, 'println((scenario$1).peak("I").value)')), [2, 6].collect { peakSize(it, 9999, 1) })
    }

    def 'the pointer and the arrow keys read true values'() {
        given:
        open("model { flow A >> B, k*A; params k: 0.1; initial A: 100; time 0..20 }\nexplore scenario { }, to: 'app.html'")

        when:
        keys ? one('.pointed').sendKeys(Keys.ARROW_RIGHT.toString() * 3) : new Actions(browser).moveToElement(one('.pointed'), 40, 0).perform()
        settle()
        def (time, a, b) = region('tip').readLines().collect { number(it.takeAfter(': ')) }

        then:
        time > 5 && time < 15
        near([a, b], [100 * Math.exp(-0.1 * time), 100 - 100 * Math.exp(-0.1 * time)], 2e-3)

        where:
        keys << [false, true]
    }

    def 'a model with no flows has a page, and a date under the pointer has its time of day'() {
        given:
        open("model { dX = Y; dY = -X; initial X: 0, Y: 1 }\nexplore scenario { time '2024-01-01'..'2024-01-04' }, to: 'app.html'")

        when:
        one('.pointed').sendKeys(Keys.ARROW_RIGHT)
        settle()
        def (moment, x) = region('tip').readLines()
        def (day, hour, minute) = moment.findAll(/\d+/).drop(2)*.toInteger()
        press('Diagram')

        then:
        near(number(x.takeAfter(': ')), Math.sin(day - 1 + hour / 24 + minute / 1440), 1e-3)
        region('sheets').startsWith('There is no diagram')
    }

    def 'one page has every built-in model, described, in every view'() {
        when:
        sir('explore', '--to', 'all.html', '--out', folder)
        visit('all.html')
        choose('.scenario', 'SIRcampaign, an outbreak')

        then:
        folder.resolve('all.html').size() < 2e6
        all("[name='.scenario'] option").size() == 16
        region('picker').contains('A vaccine is given')
        near(figures('Peak I'), 1001 - 1000 / 3 * (1 + Math.log(3)), 5e-4)

        when:
        choose('.scenario', 'SIS')
        press('Table')
        def rows = all('tbody tr')[[0, 10]]*.text*.split(' ')

        then: 'the logistic curve'
        near(rows*.getAt(2), [0, 10].collect { 20_000 / 3 / (1 + (20_000 / 3 - 1) * Math.exp(-2 / 7 * it)) })

        when:
        def views = ['Statistics', 'Equations', 'Diagram', 'Phase plane'].collect {
            press(it)
            [text: one('.shown').getDomProperty('textContent'), drawings: all('.drawing > svg').count { it.size.height > 30 }]
        }

        then:
        [views*.text, ['Herd immunity threshold', 'Parameters and starting values', '', 'Endemic equilibrium (stable)']].transpose().every { text, words -> text.contains(words) }
        views*.drawings == [0, 1, 1, 0]
        all('.marks [fill-opacity]')*.getDomAttribute('fill-opacity').toSet() == ['100%'] as Set
    }

    def 'scenarios are overlaid under the sliders that the author chose, with data'() {
        when:
        open(SIR + """def base = scenario('Base') { }
            def less = scenario('Less', from: base) { params cut: 0.5; after(0) { beta *= 1 - cut } }
            explore base, less, sliders: ['cut', 'beta'], data: data(day: [10, 20], I: [7, 50]), text: 'Some **words**.', to: 'app.html'""", '#beta=0.5')

        then:
        all('[type=range]')*.getDomAttribute('name') == ['cut', 'beta']
        near(figures('Peak I'), [5, 2.5].collect { peakSize(it, 999, 1) }, 5e-4)
        writing().containsAll(['Base', 'Less', 'I (data)'])
        all('.marks circle').size() == 2
        one('.sir-text strong').text == 'words'
    }

    def 'groups are viewed apart, on one scale'() {
        given:
        open("""model { strata age: ['child', 'adult']; flow A[age] >> B[age], k[age]*A[age] }
            explore scenario { params k: [child: 0.1, adult: 0.2]; initial A: [child: 100, adult: 40]; time 0..20 }, sliders: ['k[adult]'], to: 'app.html'""")

        when:
        choose('.groups', 'A panel for each age')

        then:
        writing().containsAll(['child', 'adult']) && writing().count('100') == 2

        when:
        choose('.groups', 'age: adult')
        type('k[adult]', '5%')
        one('.pointed').sendKeys(Keys.ARROW_RIGHT)
        settle()
        def (time, a) = region('tip').readLines().collect { number(it.takeAfter(': ')) }

        then:
        near(a, 40 * Math.exp(-0.05 * time), 2e-3)
    }

    def 'long work leaves the page free, and gives way to the next move'() {
        given:
        open(SIR + "explore scenario { stochastic runs: 100, seed: 1; time 0..100 }, to: 'app.html'")

        when: 'these runs would take hours'
        one('[type=text][name=S]').sendKeys(Keys.chord(Keys.CONTROL, 'a'), '1e8', Keys.ENTER)
        SOON.eventually { assert one('.working').displayed }
        type('S', '499')

        then: 'a third of the runs die out'
        near(figures('Peak I by the equations'), peakSize(3, 499, 1), 5e-4)
        Math.abs(figures('Die out early, of 100 runs')[0] - 100 / 3) < 15
    }

    def "users' text and the address stay text"() {
        when:
        open("""model { flow A >> B, k*A; params k: 1; initial A: 1; label A: '$ODD', k: '$ODD' }
            explore scenario('$ODD') { }, scenario('b') { }, title: '$ODD', text: '$ODD [a](javascript:alert(1))', to: 'app.html'""",
                '#k=%3Cimg%20src=x%3E&%3Cb%3E=1&.scenario=%zz%3Ci%3E&.pins=%3Cimg%3E&.show=A|%3Cimg%3E&.row=NaN')

        then:
        browser.title == ODD
        region('messages').contains('k=<img src=x>') && region('sliders').contains(ODD)
        ['Time series', 'Phase plane', 'Statistics', 'Table', 'Equations', 'Diagram'].collectMany { press(it); all('img, a[href^=javascript]') } == []
        saved('Save CSV').name == 'script-img-src-x-onerror-alert-1-a-流感-b.csv'
        !folder.resolve('app.html').text.contains(folder.toString())
    }

    def 'it works in a sandboxed frame'() {
        given:
        numbers(BUILT_IN)
        file('host.html', '<iframe sandbox="allow-scripts" src="app.html#R0=2" width="700" height="800"></iframe>')

        when:
        browser.get(folder.resolve('host.html').toUri().toString())
        browser.switchTo().frame(0)
        settle()
        type('I', '10')
        press('Copy link')

        then:
        near(figures('Peak I'), peakSize(2, 9999, 10), 5e-4)
        one('textarea').getDomProperty('value').endsWith('app.html#R0=2&I=10')

        cleanup: 'the frame is refused the clipboard'
        browser.switchTo().defaultContent()
        assert browser.manage().logs().get('browser').all*.message.findAll { !it.toLowerCase().contains('clipboard') } == []
    }

    def 'a report has live explorers, and prints their pictures'() {
        when:
        open(SIR + "report('Plan', to: 'app.html') { explore scenario('A') { }; explore scenario('B') { params beta: 0.2 } }")
        type('beta', '0.5')

        then:
        near(figures('Peak I'), [5, 2].collect { peakSize(it, 999, 1) }, 5e-4)
        all('figure')*.displayed == [false, false]
        folder.resolve('app.html').size() < 2e6

        when:
        browser.executeCdpCommand('Emulation.setEmulatedMedia', [media: 'print'])

        then:
        all('figure')*.displayed == [true, true]
        all('.sir-explorer')*.displayed == [false, false]
    }

    def 'the app #name explains itself, and fits a phone in the dark'() {
        given:
        browser.executeCdpCommand('Emulation.setDeviceMetricsOverride', [width: 390, height: 800, deviceScaleFactor: 1, mobile: true])
        browser.executeCdpCommand('Emulation.setEmulatedMedia', [features: [[name: 'prefers-color-scheme', value: 'dark']]])

        when:
        sir('explore', PROJECT.resolve("scripts/apps/${name}.sir"), '--to', 'app.html', '--out', folder)
        visit('app.html')

        then:
        folder.toFile().list() == ['app.html']
        one('.sir-text').text.length() > 100
        region('messages') == '' && figures('R0')
        browser.executeScript('return document.documentElement.scrollWidth') <= 390
        one('html').getCssValue('color-scheme') == 'dark'
        all('input, select').every { it.accessibleName }

        where:
        name << PROJECT.resolve('scripts/apps').toFile().list()*.minus('.sir').sort()
    }
}
