package org.sirworkbench

import com.tngtech.archunit.core.importer.ClassFileImporter
import java.nio.file.Path
import org.sirworkbench.cli.Main
import org.sirworkbench.model.Model
import spock.lang.Shared
import spock.lang.Specification

/** Holds the code to the table of packages in docs/architecture.md. */
class PackageOrderSpec extends Specification {
    static final String ROOT = 'org.sirworkbench.'
    static final List<String> ORDER = (Path.of(System.getProperty('sir.project'), 'docs/architecture.md').text =~ /(?m)^\|[^|]*\| `([a-z.]+)` \|/).collect { it[1] }

    @Shared
    def classes = new ClassFileImporter().importUrls([Model, Main]*.protectionDomain*.codeSource*.location.toSet())
            .findAll { it.name.startsWith(ROOT) && !it.name.endsWith('package-info') }

    def 'every package has its place, and about 25 files at most'() {
        given:
        def sizes = classes.findAll { it.topLevelClass }.countBy { it.packageName - ROOT }

        expect:
        sizes.keySet() == ORDER.toSet()
        sizes.findAll { it.value > 25 } == [:]
    }

    def 'a package depends only on those above it, except that building a model or scenario lowers it to check it'() {
        expect:
        uses { from, to -> ORDER.indexOf(to.packageName - ROOT) > ORDER.indexOf(from.packageName - ROOT) } ==
                ['Model > Flattener', 'Scenario > Flattener', 'Scenario > FlatModel', 'ScenarioFormat > FlatModel'] as Set
    }

    def 'from the flat model to the end of a run, nothing sees what the user wrote'() {
        given:
        def solvers = ['flat', 'flat.format', 'flat.terms', 'flow'] + ORDER[ORDER.indexOf('compile')..ORDER.indexOf('reproduction')]

        expect:
        uses { from, to -> from.packageName - ROOT in solvers && to.packageName == ROOT + 'model' }.empty
    }

    def 'the runtime has no Groovy or desktop code, and the rest does no numerics'() {
        expect:
        uses { from, to ->
            def runtime = ORDER.indexOf(from.packageName - ROOT) < ORDER.indexOf('syntax')
            to.name =~ (runtime ? /^(groovy|org\.codehaus|org\.teavm|java\.awt|javax\.swing)\./ : /^org\.(hipparchus|objectweb)\./)
        }.empty
    }

    def 'no two classes share a name'() {
        expect:
        classes.findAll { !it.anonymousClass && it.simpleName }.countBy { it.simpleName }.findAll { it.value > 1 } == [:]
    }

    private Set<String> uses(Closure chosen) {
        classes.collectMany { it.directDependenciesFromSelf }
                .findAll { chosen(it.originClass, it.targetClass.baseComponentType) }
                .collect { "$it.originClass.simpleName > $it.targetClass.simpleName".toString() }
    }
}
