package org.sirworkbench.generated

import org.sirworkbench.ScriptSpecification

/** Takes random models the whole way from text, through Groovy and the script's own functions. */
class RandomScriptsSpec extends ScriptSpecification {
    def 'the script of random model #seed agrees with the reference solver'() {
        given:
        def columns = recipe.compartments()

        when:
        def values = numbers(recipe.script().replaceFirst('(?m)^scenario', 'def s = scenario') + "${columns.inspect()}.each { s[it].each { println it } }")

        then:
        [columns, values.collate(recipe.ROWS + 1)].transpose().every { name, rows -> reference.gap(name, rows as double[]) < 3e-6 }
        values.size() == columns.size() * (recipe.ROWS + 1)

        where:
        [seed, recipe, reference] << (1..System.getProperty('scripts', '30').toInteger()).collect { -it }
                .collect { [it, (it % 3 ? RandomModels : TimedModels).of(it)] }
                .collect { it + Reference.of(it[1]).orElse(null) }.findAll { it[2]?.firm }
    }
}
