package org.sirworkbench.benchmark;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.openqa.selenium.chrome.ChromeDriver;
import org.sirworkbench.chromium.Chromium;

/** The time from a slider's move to the finished repaint of a page. */
final class Pages {
    private static final int MOVES = 200;

    /**
     * Each move's time to the new chart, and then the browser's own time for the next frame. The wait between the two
     * for the screen's refresh is no work, and is left out.
     */
    private static final String MOVING = """
            const [name, moves, done] = arguments, root = document.querySelector('.sir-explorer');
            const idle = () => new Promise(resolve => {
                const watch = new MutationObserver(() => root.dataset.busy === 'false' && resolve(watch.disconnect()));
                watch.observe(root, {attributes: true});
            });
            const frame = () => new Promise(resolve => requestAnimationFrame(() => {
                const began = performance.now(), channel = new MessageChannel();
                channel.port1.onmessage = () => resolve(performance.now() - began);
                channel.port2.postMessage(0);
            }));
            (async () => {
                if (root.dataset.busy !== 'false') await idle();
                const slider = root.querySelector(`[type=range][name=${name}]`), times = [];
                for (let move = 0; move < moves; move++) {
                    const began = performance.now(), drawn = idle();
                    slider.value = +slider.min + (20 + move % 37) * slider.step;
                    slider.dispatchEvent(new Event('input', {bubbles: true}));
                    await drawn;
                    times.push(performance.now() - began + await frame());
                }
                done(times);
            })();
            """;

    private Pages() {}

    static void run() {
        measure("SIR", "explore 'SIR'", "R0");
        measure("SEIR with 16 ages", """
                def mixing = (1..16).collectEntries { a -> [a, (1..16).collectEntries { b -> [b, 1/(1 + (a - b).abs())] }] }
                model {
                    strata age: 1..16
                    flow S[age] >> E[age], q*S[age]*sum(j in age) { mixing[age, j]*I[j]/N[j] }
                    flow E[age] >> I[age], sigma*E[age]
                    flow I[age] >> R[age], gamma*I[age]
                    N[age] = S[age] + E[age] + I[age] + R[age]
                }
                def s = scenario { params q: 0.06, sigma: 0.2, gamma: 0.1; initial S: 10_000, I: [5: 10]; time 0..365 }
                explore s""", "q");
    }

    private static void measure(String title, String script, String name) {
        new Harness().script(script + ", to: 'page.html'", 1);
        ChromeDriver browser = Chromium.start();
        try {
            browser.get(Path.of("page.html").toUri().toString());
            double[] times = ((List<?>) browser.executeAsyncScript(MOVING, name, MOVES))
                    .stream().mapToDouble(time -> ((Number) time).doubleValue()).toArray();
            Harness.report("page, slider to repaint, " + title + ", median", Harness.median(times), "ms");
            Harness.report("  the first 10 moves", Harness.median(Arrays.copyOf(times, 10)), "ms");
            Harness.report("  the file", Path.of("page.html").toFile().length() / 1e6, "MB");
        } finally {
            browser.quit();
        }
    }
}
