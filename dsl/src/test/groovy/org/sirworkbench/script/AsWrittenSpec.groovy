package org.sirworkbench.script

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
}
