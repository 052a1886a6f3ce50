package org.sirworkbench

/** The lessons. Figures with no formula here are from SciPy, on the same models written out (DOP853, to 1e-9 or finer). */
class TextbookSpec extends ScriptSpecification {
    static final File FOLDER = PROJECT.resolve('scripts/textbook').toFile()

    /** Endemic SIS at R0 = 2 and a recovery rate of 0.2, by the linear noise approximation. */
    static double spread(double people, double weather = 0) {
        Math.sqrt(people / 2 + (0.1 * people * weather)**2 / 0.4)
    }

    /** For each lesson, the numbers that it prints. One from random runs comes with about four standard errors. */
    static final Map<String, List> PRINTED = [
        '01-term-time': [18946.618, 28805.937, 8867.256, 28769.761, 8885.077],
        '02-erlang-stays': [2.93402, [114474, 10], 3.47614, [141589, 10], 2.55255, [113967, 10]],
        '03-fixed-stay': [2.1, 175.292, 28.757, 824.871, 2.1, 343.510, 19.211, 824.884],
        '04-delayed-waning': [38.344, 38.751, 60, 1.205, 145.026],
        '05-reed-frost': [[0.7**5, 0.015], [0.31690, 0.019]],
        '06-ricker-map': [1.8, 1000, 2.2, 1000, 497.059, 1502.941],
        '07-demographic-noise': [[99, 2], [spread(200), 1.4], [999, 6], [spread(2000), 4.5]],
        '08-environmental-noise': [[spread(1e6), 100], [spread(1e6, 0.05), 1100]],
        '09-commuters': [32.070, 39.680],
        '10-ring-of-towns': [71519.271, 72.490, 33481.619, 85.635],
        '11-doses-by-age': [15000, 0, 0, 156.467, 63.566, 30.023],
        '12-least-cut': [6308.267, 1500, 46.011],
        '13-best-day': [35.975, 83865.846, [29267.7, 5], 27.091, [89100.3, 1], 14827.698],
    ]

    def 'lesson #name prints the right numbers and no warning, and draws a picture'() {
        when:
        def result = sir('run', new File(FOLDER, "${name}.sir"), '--headless', '--out', folder)
        def printed = result.out.readLines().findAll { !it.startsWith('Saved') }.collectMany { it.findAll(/(?<![\w.])\d+(\.\d+)?/) }

        then:
        result.status == 0
        !result.err.contains('warning:')
        folder.resolve("${name}.png").toFile().length() > 0
        printed.size() == PRINTED[name].size()
        [printed, PRINTED[name]].transpose().findAll { text, right -> !agrees(text, right) } == []
        PROJECT.resolve('docs/textbook.md').text.contains("`${name}.sir`")

        where:
        name << FOLDER.list()*.minus('.sir').sort()
    }

    /** To its last digit, unless a margin is given. */
    private static boolean agrees(String text, right) {
        def (value, margin) = right instanceof List ? right : [right, 0.51 * new BigDecimal(text).ulp()]
        Math.abs(text.toDouble() - value) <= margin
    }
}
