package org.sirworkbench.reproduction

import org.sirworkbench.linear.Eigenvalue

/**
 * A random epidemic model, written in a random style. Its R0 comes from its construction: the time that a case expects to
 * spend in each stage, times that stage's infectiousness.
 */
class NaturalHistory {
    final List<String> lines = []
    final Map<String, Double> values = [:]
    final Map<String, Double> start = [:]
    double r0
    /** The share of hosts who must be immune. */
    double herdThreshold

    private final Random random
    private final List<List<String>> flows = []
    private final List<String> letters
    private final boolean literal
    private final double size

    /** A population: its compartments, its size without infection, and the infectious time of a case. */
    private static class People {
        String susceptible
        String total
        List<String> living = []
        Map<String, String> entries = [:]
        List<String> infectious = []
        double size
        double infectiousTime
        String pressure() {
            "(${infectious.join(' + ')})"
        }
    }

    NaturalHistory(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong())
        letters = [('A'..'Z') - 'N', ['', '1', 'v', 'h']].combinations()*.join().shuffled(random)
        literal = chance(0.2)
        size = 10**random.nextInt(8)
        String route = pick('direct', 'direct', 'groups', 'vector', 'water')
        List<People> all = (1..(route == 'groups' ? 2 + random.nextInt(2) : route == 'vector' ? 2 : 1)).collect { people(route == 'vector' && it == 2) }
        double[][] generations = new double[all.size()][all.size()]
        all.eachWithIndex { People own, int i ->
            List<String> forces = []
            all.eachWithIndex { People other, int j ->
                if (route != 'vector' || i != j) {
                    generations[i][j] = own.size * other.infectiousTime * contact(route == 'vector' ? all[0] : other, other, route == 'water', forces)
                }
            }
            infect(own, forces)
        }
        r0 = Eigenvalue.of(generations)[0].real()
        herdThreshold = Math.max(0, 1 - 1 / (route == 'vector' ? r0 * r0 : r0))
        write()
    }

    @Override
    String toString() {
        "${lines.join('\n')}\nparams $values\ninitial $start"
    }

    private People people(boolean vector) {
        People own = new People(susceptible: letters.pop(), size: size * between(1, 5))
        own.living << own.susceptible
        String demography = vector ? pick('balanced', 'recruited', 'logistic') : pick('closed', 'closed', 'balanced', 'recruited', 'logistic')
        double death = demography == 'closed' ? 0 : between(0.001, 0.05)
        String end = vector ? 'none' : pick('immune', 'immune', 'waning', 'susceptible')
        String recovered = end == 'susceptible' ? own.susceptible : end == 'none' ? 'none' : letters.pop()
        if (end in ['immune', 'waning']) {
            own.living << recovered
        }
        if (end == 'waning') {
            flows << [recovered, own.susceptible, "${number(between(0.001, 0.1))}*$recovered"]
        }
        stages(own, recovered, death)
        start[own.susceptible] = own.size * (demography in ['recruited', 'logistic'] ? between(0.2, 2) : 0.99d)
        start[own.entries.keySet()[0]] = own.size * 0.01d
        own.total = pick(define(own.living.join(' + ')), "(${own.living.join(' + ')})", number(own.size))
        if (death > 0) {
            demographise(own, demography, death, end in ['immune', 'waning'] && chance(0.3) ? recovered : null)
        }
        own
    }

    private void demographise(People own, String demography, double death, String vaccinated) {
        String rate = number(death)
        String heads = "(${own.living.join(' + ')})"
        String births = [balanced: "$rate*$own.total", recruited: number(death * own.size),
            logistic: "${number(3 * death)}*$heads*(1 - $heads/${number(1.5d * own.size)})"][demography]
        String share = number(between(0.1, 0.9))
        flows << ['none', own.susceptible, vaccinated ? "(1 - $share)*$births" : births]
        if (vaccinated) {
            flows << ['none', vaccinated, "$share*$births"]
        }
        own.living.each { flows << [it, 'none', "$rate*$it"] }
    }

    /** Each stage leads to one or two later ones, so the chance of reaching it is known when its turn comes. */
    private void stages(People own, String recovered, double death) {
        List<String> names = (0..random.nextInt(6)).collect { letters.pop() }
        int latent = random.nextInt(names.size())
        double[] reached = new double[names.size() + 1]
        double first = names.size() > 1 && chance(0.2) ? between(0.1, 0.9) : 1
        String share = first < 1 ? number(first) : ''
        own.entries = first < 1 ? [(names[0]): "$share*", (names[1]): "(1 - $share)*"] : [(names[0]): '']
        reached[0] = first
        reached[1] = 1 - first
        names.eachWithIndex { String name, int k ->
            double leaving = between(0.05, 1)
            double fatal = chance(0.25) ? between(0.01, 0.2) : 0
            double time = reached[k] / (leaving + fatal + death)
            int other = k + 1 + random.nextInt(names.size() - k)
            double onward = other > k + 1 && chance(0.5) ? between(0.1, 0.9) : 1
            def (String rate, String part) = [number(leaving), number(onward)]
            flows << [name, names[k + 1] ?: recovered, onward < 1 ? "$part*$rate*$name" : "$rate*$name"]
            if (onward < 1) {
                flows << [name, names[other] ?: recovered, "(1 - $part)*$rate*$name"]
            }
            if (fatal > 0) {
                flows << [name, chance(0.5) ? letters.pop() : 'none', "${number(fatal)}*$name"]
            }
            reached[k + 1] += time * leaving * onward
            reached[other] += time * leaving * (1 - onward)
            if (k >= latent) {
                double weight = k == latent ? 1 : pick(0d, between(0.01, 0.3), between(0.3, 3))
                own.infectious << (weight == 1 ? name : "${number(weight)}*$name")
                own.infectiousTime += weight * time
            }
        }
        own.living.addAll(names)
    }

    /** Adds a term to a force of infection, and returns its size for each unit of infectious time. */
    private double contact(People mixing, People source, boolean water, List<String> forces) {
        double rate = between(0.05, 1.5)
        if (water) {
            def (String name, double shed, double decay) = [letters.pop(), between(0.1, 20), between(0.1, 2)]
            flows << ['none', name, "${number(shed)}*${source.pressure()}"] << [name, 'none', "${number(decay)}*$name"]
            String half = number(mixing.size * shed)
            forces << "${number(rate)}*$name/${chance(0.5) ? half : "($half + $name)"}"
            return rate / (mixing.size * decay)
        }
        forces << pick("${number(rate)}*${source.pressure()}/$mixing.total", "${number(rate / mixing.size)}*${source.pressure()}")
        rate / mixing.size
    }

    private void infect(People own, List<String> forces) {
        boolean imports = chance(0.15)
        String sum = (forces + (imports ? [number(1e-4d)] : [])).join(' + ')
        String force = pick("($sum)", "($sum)", define(sum), define(sum), imports ? "($sum)" : "(1 - exp(-($sum)))")
        own.entries.each { entry, share -> flows << [own.susceptible, entry, "$share$force*$own.susceptible"] }
    }

    private void write() {
        if (chance(0.4)) {
            lines.addAll(flows.findAll { it[0] != it[1] }.collect { from, to, rate -> "$from >> $to, $rate".toString() })
        } else {
            boolean gathered = chance(0.5)
            (flows.collectMany { it.take(2) }.unique() - 'none').each { name -> lines << equation(name, gathered) }
        }
        lines.shuffle(random)
    }

    private String equation(String name, boolean gathered) {
        List<String> losses = flows.findAll { it[0] == name }.collect { it[2].toString() }
        if (gathered && losses.size() > 1) {
            losses = ["(${losses.collect { it - ~/\*$name$/ }.join(' + ')})*$name"]
        }
        List<String> terms = flows.findAll { it[1] == name }.collect { "+ ${it[2]}" } + losses.collect { "- $it" }
        "d$name = ${terms.shuffled(random).join(' ') - ~/^\+ /}"
    }

    private String define(String formula) {
        String name = "f${lines.size()}"
        lines << "$name = $formula".toString()
        name
    }

    private String number(double value) {
        if (literal) {
            return value.toString()
        }
        String name = "k${values.size()}"
        values[name] = value
        name
    }

    /** Round numbers, as people write them, so that unrelated rates are sometimes equal. */
    private double between(double low, double high) {
        new BigDecimal(low + (high - low) * random.nextDouble()).round(new java.math.MathContext(2)).doubleValue()
    }

    private boolean chance(double probability) {
        random.nextDouble() < probability
    }

    private <T> T pick(T... choices) {
        choices[random.nextInt(choices.length)]
    }
}
