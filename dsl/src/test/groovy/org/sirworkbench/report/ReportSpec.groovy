package org.sirworkbench.report

import java.awt.geom.Line2D
import java.nio.file.Files

import org.sirworkbench.ScriptSpecification
import org.sirworkbench.typeset.Diagram
import org.sirworkbench.cli.Scripts
import org.sirworkbench.library.BuiltIns
import org.sirworkbench.model.Labels
import spock.lang.Requires

class ReportSpec extends ScriptSpecification {
    static final String CHROMIUM = System.getenv('PATH').split(File.pathSeparator).collect { new File(it, 'chromium') }.find { it.canExecute() }
    static final String ODD = '<script>alert(1)</script> "a" & 5%_b 流感'
    static final String PLAN = SIR + """def base = scenario('$ODD') { }
        def less = scenario('Less', from: base) { after(20) { beta *= 0.5 } }
        report('Plan', to: 'plan.html') { section 'Results'; text 'Some **bold** text'; plot base, less; compare base, less; diagram base; equations base }
        """
    static final String TEN = '''model {
        flow none >> S, mu*N; flow S >> V, nu*S; flow V >> S, w*V; flow S >> E, beta*S*(I + A)/N; flow V >> E, leak*beta*V*I/N
        flow E >> P, sigma*E; flow P >> A, (1 - p)*k*P; flow P >> I, p*k*P; flow A >> R, gamma*A; flow I >> R, gamma*I; flow I >> H, h*I
        flow H >> C, c*H; flow H >> R, g*H; flow C >> H, b*C; flow C >> D, m*C; flow R >> S, w*R; flow S >> none, mu*S; flow R >> none, mu*R
        params N: 1, mu: 1, nu: 1, w: 1, beta: 1, leak: 1, sigma: 1, p: 0.5, k: 1, gamma: 1, h: 1, c: 1, g: 1, b: 1, m: 1; initial S: 1
    }
    scenario { }'''

    def 'the same inputs give the same bytes, and text stays text'() {
        when:
        def pages = (1..2).collect {
            numbers(PLAN, '--set', 'gamma=0.125')
            folder.resolve('plan.html').getText('UTF-8')
        }

        then:
        pages[0] == pages[1]
        !pages[0].contains('<script')
        ['&lt;script&gt;alert(1)', '5%_b 流感', '<strong>bold</strong>', 'gamma=0.125', 'download='].every { pages[0].contains(it) }
    }

    def 'a run that fails leaves the earlier report'() {
        given:
        file('plan.html', 'earlier')

        when:
        refusal(PLAN + 'assert false')

        then:
        folder.resolve('plan.html').text == 'earlier'
    }

    def 'Markdown has its pictures beside it'() {
        when:
        numbers(PLAN.replace('plan.html', 'plan.md'))
        def pictures = (folder.resolve('plan.md').getText('UTF-8') =~ /(?m)^!\[.*]\(<?([^)>]+)>?\)/).collect { it[1] }

        then:
        pictures.size() >= 2
        pictures.every { Files.size(folder.resolve(it)) > 0 }
    }

    def 'a million rows give a small report that keeps the peak'() {
        when:
        numbers(SIR + 'scenario { time 0..1000, step: 0.001 }', '--report', 'long.html')

        then:
        Files.size(folder.resolve('long.html')) < 1_000_000
        folder.resolve('long.html').getText('UTF-8').contains('300.8')
    }

    @Requires({ ReportSpec.CHROMIUM })
    def 'a browser finds the figures and tables, with no errors and no requests'() {
        given:
        numbers(PLAN)
        // The report's policy forbids scripts, so a page of our own looks into it.
        def probe = file('probe.html', '''<iframe src="plan.html" width="390" onload="const w = contentWindow, d = w.document; document.title = 'found ' + [
            [...d.querySelectorAll('figure svg')].filter(s => s.getBoundingClientRect().height > 20).length, d.querySelectorAll('table').length > 0,
            w.performance.getEntriesByType('resource').length, d.documentElement.scrollWidth <= w.innerWidth]"></iframe>''')
        def asRoot = System.getProperty('user.name') == 'root' ? ['--no-sandbox'] : []

        when:
        def page = new ProcessBuilder([CHROMIUM, '--headless', *asRoot, '--disable-gpu', '--disable-background-networking', '--host-resolver-rules=MAP * ~NOTFOUND', '--allow-file-access-from-files',
                '--enable-logging=stderr', "--user-data-dir=$folder/profile", '--dump-dom', probe.toUri()]*.toString()).redirectErrorStream(true).start().text

        then:
        page.contains('<title>found 3,true,0,true</title>')
        !page.contains(':CONSOLE')
    }

    def 'nothing overlaps in the diagram of #name'() {
        given:
        def model = name == 'ten' ? Scripts.run(TEN)[0].model() : BuiltIns.model(name)
        def diagram = new Diagram(model, Labels.of(model))
        def boxes = diagram.occupied().collect { it.clone().tap { setFrame(x + 1, y + 1, width - 2, height - 2) } }
        def segments = diagram.paths().collectMany { path -> path.collate(2, 1, false).collect { new Line2D.Double(it[0], it[1]) } }

        expect:
        segments
        [boxes, boxes].combinations().every { a, b -> a.is(b) || !a.intersects(b) }
        segments.every { line -> boxes.every { !line.intersects(it) } }

        where:
        name << BuiltIns.names() + 'ten'
    }
}
