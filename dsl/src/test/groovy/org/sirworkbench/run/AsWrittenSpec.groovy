package org.sirworkbench.run

import org.sirworkbench.ScriptSpecification

/** Scripts whose answers can be counted by hand, and which a clever solver is apt to get wrong. */
class AsWrittenSpec extends ScriptSpecification {
    def 'a switch on a named function of time switches: #lines'() {
        expect:
        near(numbers("model { $lines }\nprintln scenario { $setting; initial H: 0; time 0..730 }.last('H')"), days)

        where:
        lines                                                   | setting                                 || days
        'day = t % 365; dH = day < 6 ? 1 : 0'                   | ''                                      || 12
        'years = t/365; half = years/2; dH = half < 0.5'        | ''                                      || 365
        'season = sin(2*pi*t/365); on = season > 0; dH = on'    | "solver 'stiff'"                        || 365
        'day = t % 365; dH = floor(day/100)'                    | "solver 'rk4', dt: 1"                   || 990
        'dH = temp > 20 ? 1 : 0'                                | 'params temp: linear(0: 10, 100: 30)'   || 680
        'day = t % 365; dH = 0; output day'                     | 'when(day > 100) { H = H + 1 }'         || 2
    }


    def 'a fixed step keeps its grid: #lines; #setting'() {
        expect: 'Euler doubles X in each whole step, and multiplies it by 1.5 in each half of one'
        near(numbers("model { dX = X; dY = 0; $lines }\nprintln scenario { initial X: 1; time 0..10; solver 'euler', dt: 1; $setting }.last('X')"), last)

        where:
        lines                                  | setting             || last
        'season = sin(t); output season'       | ''                  || 1024
        'week = floor(t/0.7); output week'     | ''                  || 1024
        'dZ = exp(-(t - 2.5)**2)'              | ''                  || 1024
        ''                                     | 'at(2) { Y = 1 }'   || 1024
        ''                                     | 'at(2.5) { Y = 1 }' || 512 * 1.5 * 1.5
    }

    def 'a condition guards a function of the script: #rate'() {
        expect:
        near(numbers("""def rate(day) { [0.1, 0.2, 0.3][day as int]*1 }
            model { dX = -($rate)*X; today = rate(floor(t)); initial X: 1 }
            println scenario { time 0..5 }.last('X')"""), Math.exp(-0.6))

        where:
        rate << ['t < 3 ? rate(floor(t)) : 0', 't < 3 ? today : 0', 't >= 3 || today == 0 ? 0 : today']
    }

    def 'a narrow window on a compartment is not stepped over: #window'() {
        expect:
        near(numbers("model { dX = 1; dZ = $window }\nprintln scenario { initial X: 0.5; time 0..300 }.last('Z')"), width, 1e-5)

        where:
        window                                                             || width
        'floor(X + 0.001) - floor(X)'                                      || 0.3
        'round(X + 0.251) - round(X + 0.25)'                               || 0.3
        'X % 10 < 0.01 ? 1 : 0'                                            || 0.3
        'exp(-((X - 170)/0.01)**2)'                                        || 0.01 * Math.sqrt(Math.PI)
        'exp(-abs(X - 170)/0.01)'                                          || 0.02
        'max(0, 1 - abs(X - 170)/0.01)'                                    || 0.01
        (1..250).collect { "(X > $it && X < ${it + 0.001})" }.join(' + ')  || 0.25
    }

    def 'a pulse on a schedule is not stepped over, in a run or a sweep: width #width'() {
        expect:
        near(numbers("""model { dX = exp(-((a - centre)/$width)**2); params centre: 180; initial X: 0 }
            def s = scenario { params a: linear(0: 0, 100: 100, 365: 630); time 0..365 }
            println s.last('X')
            println sweep(s) { vary centre: [180, 400]; measure x: last('X') }['x'][1]"""), [width * Math.sqrt(Math.PI) / 2] * 2, 1e-5)

        where:
        width << [0.02, 1, 2]
    }

    def 'a time that would change during the run is said to be fixed: #lines'() {
        expect:
        run("model { dX = a; params a: 0; initial X: 0 }\nprintln scenario { $lines }.last('X')").err.contains('is worked out once, at the start')

        where:
        lines << ['params end: 90; during(10..end) { a = 1 }; when(X > 20) { end = t }', 'params p: steps(0: 10, 50: 25); every(p) { X += 1 }']
    }

    def 'a name that starts with d is a definition if a trigger reads it'() {
        expect:
        numbers("model { dX = 0; dow = t % 7 }\nprintln scenario { initial X: 0; when(dow >= 5) { X += 1 } }.last('X')") == [14d]
    }

    def 'the peak of a fast definition is found: #formula'() {
        expect:
        near(numbers("model { dX = $rate; y = $formula }\nprintln scenario { initial X: $start; time 0..$end }.peak('y').value"), peak, 1e-5)

        where:
        formula                        | rate | start | end  || peak
        'X*sin(40*X)*exp(-X/100)'      | 1    | 1e-9  | 1000 || 100 / Math.E
        'X*t*sin(1000*t)'              | 0    | 2     | 5000 || 10000
        '1/(1 + ((X - 37)/0.001)**2)'  | 1    | 0     | 100  || 1
    }

    def 'a curve that only rises has its peak at the end'() {
        expect:
        numbers("println scenario { model 'SI'; time 0..$end }.peak('I').time") == [end as double]

        where:
        end << [10, 100, 1000]
    }

    def 'a trigger fires once for each crossing: #condition, by #method'() {
        expect:
        numbers("""model { dX = 1; dH = 0; wave = (1 + sin(1.864*(t + 1)))/2 }
            println scenario { params ramp: linear(0: 0.3, 100: 0.7); initial X: 0; time 0..100; solver '$method'; when($condition) { H += 1; ramp *= 1 } }.last('H')""") == [times as double]

        where:
        [condition, times, method] << [['round(X) == 40', 1], ['floor(X/3) % 2 == 1', 17], ['wave > ramp', 30], ['!(wave > ramp)', 30], ['t % 7 == 0', 15]]
                .collectMany { row -> ['auto', 'adams', 'stiff'].collect { row + it } }
    }

    def 'a condition on t in observe switches at its own rows'() {
        expect:
        near(numbers("""model { reports = flow(none >> X, 700); initial X: 0 }
            def d = data(day: 1..21, cases: (1..21).collect { it % 7 >= 5 ? 500 : 700 })
            println fit(scenario { time 0..21 }, d) {
                estimate weekend: 0.1..1
                observe cases: poisson(mean: reports*(t % 7 >= 5 ? weekend : 1))
            }.estimates.weekend"""), 5 / 7, 1e-5)
    }

    def 'a sweep sees a brief overflow'() {
        expect: 'X is a parabola, which passes the beds by 0.01 for 0.2 days'
        near(numbers("""model { dX = 2*(50 - t)*k; dOver = max(0, X - beds); params k: 1, beds: 2499.99; initial X: 0 }
            sweep(scenario { time 0..100 }) { vary k: [1]*40; measure over: last('Over') }['over'].toSet().each { println it }"""),
                4 / 3 * 0.01 * 0.1, 1e-4)
    }

    def 'a run that Adams mostly leaves to another method says so'() {
        expect: 'the rate of Y is rounding noise, which a multistep method cannot follow'
        run("model { dX = -X; dY = 0.1*X*3 - 0.3*X; initial X: 1 }\nprintln scenario { time 0..10; solver 'adams' }.last('X')").with {
            near(out.toDouble(), Math.exp(-10)) && err.contains("'dp853' solved")
        }
    }

    def 'a flow that runs backward is noticed after many stops'() {
        expect:
        run("model { flow A >> B, k*A; params k: 0.01; initial A: 9, B: 99 }\nprintln scenario { time 0..120; every(1) { k -= 0.00009 } }.last('A')").err.contains('runs backward from t = 112')
    }
}
