package org.sirworkbench

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses

import com.tngtech.archunit.core.importer.ClassFileImporter
import org.sirworkbench.cli.Main
import spock.lang.Shared
import spock.lang.Specification

class DslPackageOrderSpec extends Specification {
    static final ORDER = ['syntax', 'chart', 'report', 'explorer', 'script', 'console', 'cli']

    @Shared
    def classes = new ClassFileImporter().importUrl(Main.protectionDomain.codeSource.location)

    def '#name depends on nothing below it, and does no numerics'() {
        given:
        def below = ORDER.drop(ORDER.indexOf(name) + 1).collect { 'org.sirworkbench.' + it } + ['org.hipparchus..', 'org.objectweb..']

        expect:
        !noClasses().that().resideInAPackage('org.sirworkbench.' + name).should().dependOnClassesThat().resideInAnyPackage(below as String[])
                .allowEmptyShould(true).evaluate(classes).hasViolation()

        where:
        name << ORDER
    }
}
