package org.sirworkbench.fit

import org.sirworkbench.ScriptSpecification

/** Values that are not closed forms are from scipy.stats. */
class ObservationSpec extends ScriptSpecification {
    static final String SURVEY = '''model { arrivals = flow(none >> X, m); params m: 5; initial X: 0 }; def s = scenario { }
        def d = data(time: 1..5, y: [0, 3, 12, 40, 7], n: [10, 20, 12, 500, 7])
        '''
    static final String AGES = '''model { strata age: ['child', 'adult']; arrivals[age] = flow(none >> X[age], m[age]); params m: [child: 10, adult: 20]; initial X: 0 }
        def s = scenario { }
        def d = data(time: 1..2, 'y[child]': [4, 6], 'y[adult]': [3, 5], 'n[child]': [10, 10], 'n[adult]': [40, 40])
        '''

    def 'the likelihood of #line is SciPy\'s'() {
        expect:
        near(numbers(SURVEY + "println likelihood(s, d) { params q: 0.3; observe $line }.logLikelihood"), expected, 1e-9)

        where:
        line                                             | expected
        'y: binomial(size: n, p: q)'                     | -104.64732737916607
        "y: binomial('n', q)"                            | -104.64732737916607
        'y: betaBinomial(size: n, p: q, rho: 0.2)'       | -19.54299510289902
        'y: betaBinomial(size: n, p: q, rho: 1e-5)'      | -104.35954495029
        'y: betaBinomial(size: n, p: q, rho: 0)'         | -104.64732737916607
        'n: logNormal(median: 100*q, sdlog: 0.8)'        | -28.988404994041577
        'y: poisson(mean: q*n*arrivals/5)'               | -78.95931731052795
        'y: negBinomial(mean: q*n, size: 2.5)'           | -18.938882470618257
        'y: roundedNormal(mean: arrivals, sd: q/0.075)'  | -51.13093752876352
        'y: roundedNormal(mean: arrivals, sd: q/0.6)'    | -2530.487001241081
        'y: roundedNormal(mean: y + q, sd: 0)'           | 0
    }

    def 'a value with no chance has a log-likelihood of minus infinity, and a warning'() {
        when:
        def result = run(SURVEY + 'println likelihood(s, d) { observe y: roundedNormal(mean: arrivals, sd: 0) }.logLikelihood')

        then:
        result.out.trim() == '-Infinity'
        result.err.contains('the count 0 at time 1 is impossible')
    }

    def 'a binomial chance is estimated as the pooled share'() {
        expect:
        near(numbers(SURVEY + 'println fit(s, d) { estimate q: 0..1; observe y: binomial(size: n, p: q) }.estimates.q'), 62 / 549, 1e-4)
    }

    def 'each table has its own intervals'() {
        expect: '63 arrivals in 3 days, and at half the rate 47 in 14'
        near(numbers(SURVEY + '''println fit(s, [data(time: 1..3, a: [20, 22, 21]), data(time: [7, 14], b: [20, 27])]) {
            estimate m: 1..100; observe a: poisson(mean: arrivals); observe b: poisson(mean: arrivals/2) }.estimates.m'''), 110 / 10, 1e-4)
    }

    def 'dated tables share one calendar'() {
        expect: 'time 0 is the earliest date, so X is 5 on the 2nd and 15 on the 4th'
        near(numbers(SURVEY + '''println likelihood(s, [data(date: ['2024-01-04'], a: [15]), data(date: ['2024-01-01', '2024-01-02'], b: [0, 5])]) {
            observe a: normal(mean: X, sd: 1), b: normal(mean: X, sd: 1) }.logLikelihood'''), -1.5 * Math.log(2 * Math.PI))
    }

    def 'groups are observed each in its own column: #lines'() {
        expect:
        near(numbers(AGES + "fit(s, d) { $lines }.estimates.values().each { println it }"), expected, 1e-3)

        where:
        lines                                                                                                | expected
        'estimate rho: 0..1; observe y[age]: poisson(mean: rho*arrivals[age])'                               | [18 / 60]
        "estimate rho[child]: 0..1, rho['adult']: 0..1; observe y[age]: poisson(rho[age]*arrivals[age])"     | [0.5, 0.2]
        "estimate m[adult]: 1..50; observe y['adult']: poisson(mean: arrivals['adult'])"                     | [4]
        "estimate q: 0..1; observe y[age]: binomial(size: n[age], p: age == 'child' ? q : 0.5)"              | [0.5]
        'params rho: 1; estimate rho[adult]: 0..1; observe y[age]: poisson(mean: rho[age]*arrivals[age])'    | [0.2]
    }

    def 'it warns: #message'() {
        expect:
        run(script).err.contains(message)

        where:
        script << [
            SURVEY + 'println likelihood(s, data(time: 1..2, y: [1, 2], m: [9, 9])) { observe y: binomial(size: m, p: 0.5) }.logLikelihood',
            SURVEY + 'println likelihood(s, data(time: 1..2, y: [1, 2], n: [9, null])) { observe y: binomial(size: n, p: 0.5) }.logLikelihood',
            SURVEY + 'println likelihood(s, [d, data(time: [1], z: [1])]) { observe y: poisson(mean: 1) }.logLikelihood',
            AGES + "println likelihood(s, data(time: [1], 'y[child]': [1], 'y[adult]': [1], 'y[other]': [1])) { observe y[age]: poisson(1) }.logLikelihood"]
        message << ["write it in quotes: 'm'", "'n' is missing in 1 of the rows", 'no column of table 2', 'no group for y[other]']
    }

    def 'it refuses: #message'() {
        expect:
        refusal(script).contains(message)

        where:
        script                                                                                        || message
        SURVEY + 'likelihood(s, d) { observe n: binomial(size: y, p: 0.5) }'                          || 'no more than its size'
        SURVEY + 'likelihood(s, d) { observe y: logNormal(median: 1, sdlog: 1) }'                     || 'values above 0'
        SURVEY + 'likelihood(s, d) { observe y: binomal(size: n, p: 0.5) }'                           || 'did you mean binomial(size: …, p: …)'
        SURVEY + 'likelihood(s, d) { observe y: leastSquares(X) }'                                    || 'leastSquares has no sd'
        SURVEY + 'likelihood(s, d) { params m: 2; observe y: poisson(mean: X) }'                      || 'scenario(from: base)'
        SURVEY + 'likelihood(s, [d, d]) { observe y: poisson(mean: X) }'                              || 'more than one of the tables'
        SURVEY + 'println likelihood(s, d) { observe y: binomial(size: n, p: X) }.logLikelihood'      || 'size 10 and p 5'
        AGES + 'fit(s, d) { estimate rho[adult]: 0..1; observe y[age]: poisson(mean: rho[age]) }'     || 'no value for its other groups'
    }
}
