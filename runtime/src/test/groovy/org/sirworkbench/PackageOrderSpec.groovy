package org.sirworkbench

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses

import com.tngtech.archunit.core.importer.ClassFileImporter
import org.sirworkbench.model.Model
import spock.lang.Shared
import spock.lang.Specification

class PackageOrderSpec extends Specification {
    static final ORDER = ['work', 'diagnostic', 'table', 'expr', 'model', 'library', 'compile', 'ode', 'stochastic', 'linear', 'reproduction', 'analysis', 'batch', 'fit']

    @Shared
    def classes = new ClassFileImporter().importUrl(Model.protectionDomain.codeSource.location)

    def 'every package has its place in the order'() {
        expect:
        ORDER.containsAll(classes*.packageName.collect { it - 'org.sirworkbench.' })
    }

    def '#name depends on nothing below it, and on no Groovy or desktop class'() {
        given:
        def below = ORDER.drop(ORDER.indexOf(name) + 1).collect { 'org.sirworkbench.' + it } + ['groovy..', 'org.codehaus..', 'java.awt..', 'javax.swing..']

        expect:
        !noClasses().that().resideInAPackage('org.sirworkbench.' + name).should().dependOnClassesThat().resideInAnyPackage(below as String[])
                .allowEmptyShould(true).evaluate(classes).hasViolation()

        where:
        name << ORDER
    }
}
