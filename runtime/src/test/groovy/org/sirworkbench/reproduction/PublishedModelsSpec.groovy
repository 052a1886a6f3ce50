package org.sirworkbench.reproduction

import static org.sirworkbench.Build.near

import org.sirworkbench.analysis.Simulation
import org.sirworkbench.analysis.Inputs
import org.sirworkbench.model.Scenario
import spock.lang.Specification

/** Models from the literature against their closed forms. None is told what is infected. */
class PublishedModelsSpec extends Specification {
    static final RATES = [b: 0.6, b2: 0.35, g: 0.2, g2: 0.13, s: 0.25, m: 0.01, m2: 0.08, p: 0.3, q: 0.45, k: 0.25, w: 0.02, v: 0.03, a: 0.07, r: 0.05]
    /** These change with the size of the population, c. */
    static final SIZED = [n: '1000*c', n2: '3000*c', B: '0.0006/c', B2: '0.0002/c', L: '20*c', L2: '400*c', K: '1500*c', iota: '0.5*c']
    static final String SEEDED = 'S: 990*c, I: 10*c'
    static final String VECTORS = 'S: 990*c, I: 10*c, U: 2000*c'

    /** Each has its name, lines, start and R0. */
    static final MODELS = [
        ['Kermack and McKendrick', 'dS = -B*S*I; dI = B*S*I - g*I; dR = g*I', SEEDED, 'B*n/g'],
        ['SIR with births (Keeling and Rohani 2.2)', 'dS = m - b*S*I - m*S; dI = b*S*I - g*I - m*I; dR = g*I - m*R', 'S: 0.1, I: 1e-4, R: 0.8999', 'b/(g + m)'],
        ['fatal, density-dependent (Keeling and Rohani 2.3)', 'dS = L - B*S*I - m*S; dI = B*S*I - (g + m)/(1 - p)*I; dR = g*I - m*R', 'S: 200*c, I: c', 'B*(1 - p)*L/m/(g + m)'],
        ['fatal, frequency-dependent (Keeling and Rohani 2.4)', 'T = S + I + R; dS = L - b*S*I/T - m*S; dI = b*S*I/T - (g + m)/(1 - p)*I; dR = g*I - m*R', 'S: 200*c, I: c', 'b*(1 - p)/(g + m)'],
        ['SIS (Keeling and Rohani 2.5)', 'dS = g*I - B*S*I; dI = B*S*I - g*I', SEEDED, 'B*n/g'],
        ['SEIR without R (Keeling and Rohani 2.6)', 'dS = m - (b*I + m)*S; dE = b*S*I - (m + s)*E; dI = s*E - (m + g)*I', 'S: 0.1, E: 1e-4, I: 1e-4', 'b*s/((m + s)*(m + g))'],
        ['carriers (Keeling and Rohani 2.7)', 'dS = m - b*S*(I + k*C) - m*S; dI = b*S*(I + k*C) - g*I - m*I; dC = g*q*I - a*C - m*C', 'S: 0.1, I: 1e-4, C: 1e-3', 'b/(g + m)*(1 + k*g*q/(a + m))'],
        ['two risk groups (Keeling and Rohani 3.1)', 'dH = (10*H + 0.1*J)*(0.2 - H) - H; dJ = (0.1*H + J)*(0.8 - J) - J', 'H: 1e-5, J: 1e-3', '1.4 + sqrt(0.36 + 0.0016)'],
        ['children and adults (Keeling and Rohani 3.3)', 'dS = L - S*(B*I + B2*J) - a*S; dI = S*(B*I + B2*J) - g*I - a*I; dU = a*S - U*B2*(I + J) - m*U; dJ = a*I + U*B2*(I + J) - g*J - m*J', 'S: 100*c, I: c, U: 100*c',
            'x = L/a*(B + B2*a/(g + m))/(g + a); y = L/a*B2/(g + m); z = L/m*B2*(1 + a/(g + m))/(g + a); u = L/m*B2/(g + m); (x + u)/2 + sqrt((x - u)**2/4 + y*z)'],
        ['staged SEIR (Keeling and Rohani 3.5)', 'dS = m - b*(I + J)*S - m*S; dE = b*(I + J)*S - 4*g*E - m*E; dF = 4*g*E - 4*g*F - m*F; dI = 4*g*F - 4*g*I - m*I; dJ = 4*g*I - 4*g*J - m*J', 'S: 0.05, E: 1e-5', 'x = 4*g/(4*g + m); b/(4*g + m)*(x**2 + x**3)'],
        ['two strains with cross-immunity (Castillo-Chavez et al.)', 'f = b*(I + Y)/N; h = b2*(J + Z)/N; S >> I, f*S; S >> J, h*S; I >> P, g*I; J >> Q, g*J; P >> Z, k*h*P; Q >> Y, k*f*Q; Y >> R, g*Y; Z >> R, g*Z', SEEDED, 'b/g'],
        ['mosquitoes (Keeling and Rohani 4.4)', 'dS = L - B*S*V - m*S; dI = B*S*V - (m + g)*I; dU = L2 - B2*U*I - m2*U; dV = B2*U*I - m2*V', VECTORS, 'sqrt(B*L/m*B2*L2/m2/(m2*(m + g)))'],
        ['vaccination at birth (Keeling and Rohani 8.1)', 'dS = m*(1 - p) - b*S*I - m*S; dI = b*S*I - (g + m)*I; dR = g*I + m*p - m*R', 'S: 0.1, I: 1e-4, R: 0.8999', 'b/(g + m)'],
        ['Ross and Macdonald', 'dX = 2*b*Y*(1 - X) - r*X; dY = b2*X*(1 - Y) - m2*Y', 'X: 0.01', 'sqrt(2*b*b2/(r*m2))'],
        ['Macdonald with incubating mosquitoes', 'dI = b*V*(n - I)/n - r*I; dE = b2*I/n*(n2 - E - V) - (s + m2)*E; dV = s*E - m2*V', 'I: c', 'sqrt(3*b*b2*s/(r*m2*(s + m2)))'],
        ['dengue (Esteva and Vargas)', 'dS = m*n - b*S*V/n - m*S; dI = b*S*V/n - (g + m)*I; dR = g*I - m*R; dU = L2 - b2*U*I/n - m2*U; dV = b2*U*I/n - m2*V', VECTORS, 'sqrt(b*b2*L2/m2/n/(m2*(g + m)))'],
        ['dengue with an aquatic stage (Yang et al.)', 'dA = 2*(1 - A/K)*(U + V) - (a + r)*A; dU = a*A - b2*U*I/n - m2*U; dV = b2*U*I/n - m2*V; dS = -b*S*V/n; dI = b*S*V/n - g*I; dR = g*I', VECTORS + ', A: 100*c', 'x = a/m2*K*(1 - (a + r)*m2/(2*a)); sqrt(b*b2*x/n/(g*m2))'],
        ['West Nile virus (Wonham et al.)', 'T = S + I + R; dS = -b*V*S/T; dI = b*V*S/T - (a + g)*I; dR = g*I; dX = a*I; dA = q*(U + E + V) - r*q/m2*A; dU = r*A - b2*U*I/T - m2*U; dE = b2*U*I/T - (s + m2)*E; dV = s*E - m2*V', VECTORS + ', A: 2000*c*m2/r', 'sqrt(2*b*b2*s/((a + g)*m2*(s + m2)))'],
        ['Zika with sexual spread (Gao et al.)', 'dS = -(b*V + k*I)*S/n; dI = (b*V + k*I)*S/n - g*I; dR = g*I; dU = m2*(U + V) - b2*U*I/n - m2*U; dV = b2*U*I/n - m2*V', VECTORS, 'k/g/2 + sqrt((k/g/2)**2 + 2*b*b2/(g*m2))'],
        ['cholera (Codeco)', 'dS = m*(n - S) - b*W/(K + W)*S; dI = b*W/(K + W)*S - g*I; dW = W*(a - q) + 10*I', SEEDED, 'b*10*n/(g*K*(q - a))'],
        ['hyperinfectious cholera (Hartley et al.)', 'f = b*H/(n + H) + b*W/(n2 + W); dS = m*n - f*S - m*S; dI = f*S - (g + m)*I; dR = g*I - m*R; dH = 10*I - 4*H; dW = 4*H - a*W', SEEDED, '10*n/(g + m)*(b/(n*4) + b/(n2*a))'],
        ['SIWR (Tien and Earn)', 'dS = m*N - B2*W*S - B*S*I - m*S; dI = B2*W*S + B*S*I - g*I - m*I; dW = a*I - r*W; dR = g*I - m*R', SEEDED + ', N: n', 'n*(B + B2*a/r)/(g + m)'],
        ['virus dynamics (Nowak and Bangham)', 'dX = L - m*X - B*X*V; dY = B*X*V - q*Y; dV = 5*Y - 3*V', 'X: 1000*c, V: c', 'B*L*5/(m*q*3)'],
        ['virus and immune response (Nowak and Bangham)', 'dX = L - m*X - B*X*V; dY = B*X*V - q*Y - B2*Y*Z; dV = 5*Y - 3*V; dZ = B*Y*Z - r*Z', 'X: 1000*c, V: c, Z: 10*c', 'B*L*5/(m*q*3)'],
        ['influenza with an eclipse phase (Baccam et al.)', 'dT = -B*T*V; dE = B*T*V - 4*E; dI = 4*E - 5*I; dV = 90*I - 3*V', 'T: n, V: c', 'B*n*90/15'],
        ['HIV in T cells (Perelson et al.)', 'dT = L + r*T*(1 - (T + E + I)/K) - w*T - B*V*T; dE = B*V*T - w*E - a*E; dI = a*E - s*I; dV = 20*s*I - B*V*T - 2*V', 'T: n, V: c', 'x = K/(2*r)*(r - w + sqrt((r - w)**2 + 4*r*L/K)); B*x*a/(a + w)*20/(2 + B*x)'],
        ['fox rabies (Anderson et al.)', 'T = S + E + I; dS = r*S - r*S*T/K - B*S*I; dE = B*S*I - (s + m + r*T/K)*E; dI = s*E - (g + m + r*T/K)*I', SEEDED, 'B*K*s/((s + m + r)*(g + m + r))'],
        ['a logistic host (Gao and Hethcote)', 'T = S + I + R; dS = (a - r*T/K)*T - B*S*I - (a - r)*S; dI = B*S*I - (g + a - r)*I; dR = g*I - (a - r)*R', SEEDED, 'B*K/(g + a - r)'],
        ['a growing host (Anderson and May)', 'T = S + I + R; dS = a*T - m*S - b*S*I/T + w*R; dI = b*S*I/T - (m + r + g)*I; dR = g*I - (m + w)*R', SEEDED, 'b/(m + r + g)'],
        ['vertical transmission (Busenberg and Cooke)', 'dS = m*(S + R) + (1 - p)*m*I - B*S*I - m*S; dI = p*m*I + B*S*I - (g + m)*I; dR = g*I - m*R', SEEDED, '(B*n + p*m)/(g + m)'],
        ['vertical transmission with latency (Li, Smith and Wang)', 'dS = m - b*I*S - p*m*E - q*m*I - m*S; dE = b*I*S + p*m*E + q*m*I - (s + m)*E; dI = s*E - (g + m)*I; dR = g*I - m*R', 'S: 0.99, I: 0.01', 'p*m/(s + m) + (b + q*m)*s/((s + m)*(g + m))'],
        ['MSEIR (Hethcote)', 'dM = m*(N - S) - (a + m)*M; dS = m*S + a*M - b*S*I/N - m*S; dE = b*S*I/N - (s + m)*E; dI = s*E - (g + m)*I; dR = g*I - m*R', 'M: 50*c, S: 100*c, I: c, R: 849*c', 'b*s/((s + m)*(g + m))'],
        ['SIQR (Hethcote, Ma and Liao)', 'dS = L - b*S*I/(S + I + R) - m*S; dI = (b*S/(S + I + R) - (g + a + m + r))*I; dQ = a*I - (g2 + m + r)*Q; dR = g*I + g2*Q - m*R', SEEDED, 'b/(g + a + m + r)'],
        ['fast and slow tuberculosis (Blower et al.)', 'dS = L - B*S*T - m*S; dE = (1 - p)*B*S*T - (v + m)*E; dT = v*E + p*B*S*T - (m + a)*T', 'S: n, T: c', 'B*L/m/(m + a)*(p + (1 - p)*v/(v + m))'],
        ['tuberculosis with reinfection (Feng et al.)', 'Z = S + E + I + T; dS = L - b*S*I/Z - m*S; dE = b*S*I/Z - p*b*E*I/Z - (m + v)*E + k*b*T*I/Z; dI = p*b*E*I/Z + v*E - (m + g + a)*I; dT = g*I - k*b*T*I/Z - m*T', SEEDED, 'b*v/((m + v)*(m + g + a))'],
        ['treatment (van den Driessche and Watmough 4.1)', 'dE = b*S*I/N + b2*T*I/N - (m + v + a)*E + p*g*I; dI = v*E - (m + g)*I; dS = m*N - m*S - b*S*I/N; dT = a*E - m*T + (1 - p)*g*I - b2*T*I/N', SEEDED, 'b*v/((m + v + a)*(m + g) - v*p*g)'],
        ['staged HIV (Hyman, Li and Stanley)', 'T = S + I + J + P; f = (b*I + k*J + b2*P)/T; dS = m*(n - S) - f*S; dI = f*S - (g + m)*I; dJ = g*I - (w + m)*J; dP = w*J - (a + m)*P; dA = a*P - q*A', SEEDED, '(b + g/(w + m)*(k + b2*w/(a + m)))/(g + m)'],
        ['herpes with relapse (Tudor)', 'dS = m - b*S*I - m*S; dI = b*S*I - (g + m)*I + w*R; dR = g*I - (w + m)*R', 'S: 0.99, I: 0.01', 'b*(w + m)/(m*(g + m + w))'],
        ['gonorrhoea in two sexes (Hethcote and Yorke)', 'S >> I, b*S*J/n; I >> S, g*I; U >> J, b2*U*I/n; J >> U, a*J', VECTORS, 'sqrt(2*b*b2/(g*a))'],
        ['a leaky vaccine (Kribs-Zaleta and Velasco-Hernandez)', 'dS = m*N - b*S*I/N - (m + v)*S + g*I + w*V; dI = b*(S + k*V)*I/N - (m + g)*I; dV = v*S - k*b*V*I/N - (m + w)*V', SEEDED, 'b/(m + g)'],
        ['saturating incidence (Capasso and Serio)', 'dS = -B*S*I/(1 + B2*I); dI = B*S*I/(1 + B2*I) - g*I; dR = g*I', SEEDED, 'B*n/g'],
        ['negative binomial incidence (Barlow)', 'f = k*log(1 + B*I/k); dS = L - f*S - m*S; dI = f*S - (g + m)*I', SEEDED, 'B*L/m/(g + m)'],
        ['media (Cui, Sun and Zhu)', 'dS = r*S*(1 - S/K) - B*exp(-B2*I)*S*I; dE = B*exp(-B2*I)*S*I - (s + m)*E; dI = s*E - g*I', SEEDED, 'B*K*s/(g*(s + m))'],
        ['SLIAR (Arino et al.)', 'dS = -S*B*(k*E + I + q*A); dE = S*B*(k*E + I + q*A) - s*E; dI = p*s*E - g*I; dA = (1 - p)*s*E - g2*A; dR = 0.98*g*I + g2*A', SEEDED, 'B*n*(k/s + p/g + q*(1 - p)/g2)'],
        ['SARS (Gumel et al.)', 'T = S + E + Q + I + J + R; f = (b*I + k*b*E + p*b*Q + q*b*J)/T; dS = L - f*S - m*S; dE = iota + f*S - (a + s + m)*E; dQ = a*E - (g2 + m)*Q; dI = s*E - (r + g + m)*I; dJ = r*I + g2*Q - (w + m)*J; dR = g*I + w*J - m*R', SEEDED,
            'b/(a + s + m)*(k + p*a/(g2 + m) + s/(r + g + m) + q*(r*s/(r + g + m) + g2*a/(g2 + m))/(w + m))'],
        ['Ebola with funerals (Legrand et al.)', 'S >> E, S*(b*I + b2*H + q*F)/N; E >> I, s*E; I >> H, p*g*I; I >> F, (1 - p)*k*g2*I; I >> R, (1 - p)*(1 - k)*a*I; H >> F, k*r*H; H >> R, (1 - k)*r*H; F >> R, 0.5*F', SEEDED, '(b + b2*p*g/r + q*k*(p*g + (1 - p)*g2)/0.5)/(p*g + (1 - p)*(k*g2 + (1 - k)*a))'],
        ['SIDARTHE (Giordano et al.)', 'f = S*(b*I + w*D + b2*A + v*R); dS = -f; dI = f - (g + s + a)*I; dD = g*I - (g2 + r)*D; dA = s*I - (p + m + m2)*A; dR = g2*D + p*A - (k + w)*R; dT = m*A + k*R - (r + m)*T; dH = a*I + r*D + m2*A + w*R + r*T; dE = m*T', 'S: 0.999, I: 0.001',
            'x = g/(g2 + r); y = s/(p + m + m2); (b + w*x + b2*y + v*(g2*x + p*y)/(k + w))/(g + s + a)'],
        ['contact tracing (Tang et al.)', 'dS = -(k*3 + 3*q*(1 - k))*S*I/N + a*U; dU = (1 - k)*3*q*S*I/N - a*U; dE = k*3*(1 - q)*S*I/N - s*E; dF = k*3*q*S*I/N - s*F; dI = s*E - g*I; dR = g*I + s*F', SEEDED + ', N: n', 'k*3*(1 - q)/g'],
        ['measles with imports (He, Ionides and King)', 'S >> E, b*S*(I + iota)/N; E >> I, s*E; I >> R, g*I; none >> S, m*N; S >> none, m*S; E >> none, m*E; I >> none, m*I; R >> none, m*R', 'S: 30*c, I: c, R: 969*c', 'b*s/((s + m)*(g + m))'],
        ['mixing among the living', 'dS = -b*S*I/(N - D); dI = b*S*I/(N - D) - (g + a)*I; dR = g*I; dD = a*I', SEEDED, 'b/(g + a)'],
        ['susceptibles by subtraction', 'S = n - E - I - R; dE = b*S*I/n - s*E; dI = s*E - g*I; dR = g*I', 'I: c, R: 100*c', 'b/g'],
        ['travel (Arino and van den Driessche)', 'dS = -B*S*I - a*S + r*U; dU = -B2*U*J + a*S - r*U; dI = B*S*I - g*I - a*I + r*J; dJ = B2*U*J - g*J + a*I - r*J; dR = g*I - a*R + r*Q; dQ = g*J + a*R - r*Q', SEEDED,
            'x = B*n*r/(a + r); y = B2*n*a/(a + r); d = g*(g + a + r); h = (x*(g + r) + y*(g + a))/(2*d); h + sqrt(h*h - x*y/d)'],
        ['awareness (Funk et al.)', 'dS = -b*S*I/N/(1 + B*M); dI = b*S*I/N/(1 + B*M) - g*I; dR = g*I; dM = a*I - r*M', SEEDED + ', N: n', 'b/g'],
        ['schistosomiasis (Barbour)', 'dP = b*3*Y*(1 - P) - w*P; dY = b2/3*P*(1 - Y) - m2*Y', 'P: 0.1', 'sqrt(b*b2/(w*m2))'],
    ]

    def 'R0 of #name, whatever its names, order and units'() {
        given:
        def lines = text.split('; ').toList()
        def random = new Random(name.hashCode())

        expect:
        near(r0(lines, start, 1), closedForm(formula, 1), 1e-8)
        near(r0(lines.reverse(), start, 1), closedForm(formula, 1), 1e-8)
        near(r0(lines.shuffled(random), start, 1), closedForm(formula, 1), 1e-8)
        near(r0(lines.collect { renamed(it) }, renamed(start), 1), closedForm(formula, 1), 1e-8)
        [1e-3, 1e6].every { near(r0(lines, start, it), closedForm(formula, 1), 1e-8) }
        near(r0(lines.collect { it.replaceFirst(/^(d[A-Z]\w* =|\w+ >> \w+,) (.*)/, '$1 365*($2)') }, start, 1), closedForm(formula, 1), 1e-8)

        where:
        [name, text, start, formula] << MODELS
    }

    def 'R0 of #name, when a sweep sets out from a rate of 0'() {
        given:
        def lines = text.split('; ').toList()

        expect:
        text.findAll(/\w+/).intersect(RATES.keySet() + ['B', 'B2', 'iota']).unique().every { rate ->
            def base = Inputs.of(scenario(lines, start, values(1), [(rate): 0d]))
            assert near(Simulation.of(base.with(rate, values(1)[rate])).r0(), closedForm(formula, 1), 1e-8), rate
            true
        }

        where:
        [name, text, start, formula] << MODELS
    }

    /** Mirrors the alphabet, so that no compartment keeps its letter or its rank. */
    private static String renamed(String text) {
        text.replaceAll(/\b(d?)([AC-FH-JMP-Z])\b/) { all, d, letter -> d + (char) (155 - (int) letter.charAt(0)) + 'x' }
    }

    private static Map<String, Double> values(double size) {
        def values = RATES.collectEntries { name, value -> [name, value as double] } + [c: size]
        values + SIZED.collectEntries { name, formula -> [name, ModelSource.value(formula, values)] }
    }

    private static double closedForm(String formula, double size) {
        def known = values(size)
        def steps = formula.split('; ')
        steps.init()*.split(' = ')*.toList().each { name, value -> known[name] = ModelSource.value(value, known) }
        ModelSource.value(steps.last(), known)
    }

    private static double r0(List<String> lines, String start, double size) {
        Simulation.of(scenario(lines, start, values(size))).r0()
    }

    private static Scenario scenario(List<String> lines, String start, Map<String, Double> values, Map<String, Double> changed = [:]) {
        def given = start.split(', ')*.split(': ').collectEntries { [it[0], ModelSource.value(it[1], values)] }
        ModelSource.scenario(lines, values + changed + given.subMap(['N']), given.findAll { it.key != 'N' })
    }
}
