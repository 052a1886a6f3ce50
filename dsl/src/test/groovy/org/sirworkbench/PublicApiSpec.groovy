package org.sirworkbench

import java.lang.reflect.Method
import java.lang.reflect.Modifier
import java.nio.file.Path
import spock.lang.Specification

/** Holds the classes to the signatures in public-api.txt, and that list to the table in docs/java.md. */
class PublicApiSpec extends Specification {
    static final String ROOT = 'org.sirworkbench.'
    static final List<String> PROMISED = PublicApiSpec.getResource('/public-api.txt').readLines().findAll { it && !it.startsWith('#') }

    def 'programs can rely on #signature'() {
        given:
        def type = PublicApiSpec.classLoader.loadClass(ROOT + (signature =~ /[a-z]+\.[A-Z][\w$]*/)[0])

        expect:
        Modifier.isPublic(type.modifiers)
        signature in signatures(type)

        where:
        signature << PROMISED
    }

    def 'the manual and the list name the same classes and members'() {
        given:
        def documented = documented()
        def members = PROMISED.findAll { it.contains(':') }

        expect:
        documented*.type as Set == PROMISED.findAll { it ==~ /\w+ \S+/ }*.split()*.last() as Set
        documented.findAll { entry -> !members.any { describes(entry, it) } } == []
        members.findAll { line -> line.contains('(') && !documented.any { describes(it, line) } } == []
    }

    private static List<String> signatures(Class<?> type) {
        def kind = type.isInterface() ? 'interface' : type.isEnum() ? 'enum' : 'class'
        def lines = ["$kind $type.name"] +
                ancestors(type).collect { "$type.name extends $it.name" } +
                type.fields.collect { "${type.name}.$it.name: ${scope(it.modifiers)}$it.genericType.typeName" } +
                type.methods.collect { "${type.name}.${signature(it)}" }
        lines*.toString()*.replace(ROOT, '')
    }

    private static List<Class<?>> ancestors(Class<?> type) {
        ([type.superclass] + type.interfaces.toList()).findAll().collectMany { [it] + ancestors(it) }
    }

    private static String signature(Method method) {
        def parameters = method.genericParameterTypes*.typeName.join(', ')
        def thrown = method.exceptionTypes ? ' throws ' + method.exceptionTypes*.name.join(', ') : ''
        "$method.name(${method.varArgs ? parameters[0..-3] + '...' : parameters}): ${scope(method.modifiers)}$method.genericReturnType.typeName$thrown"
    }

    private static String scope(int modifiers) {
        Modifier.isStatic(modifiers) ? 'static ' : ''
    }

    /** A row names classes of one package, and then the members of each, with a semicolon between classes. */
    private static List<Map> documented() {
        def quoted = { String text -> (text =~ /`([^`]+)`/).collect { it[1] } }
        Path.of(System.getProperty('sir.project'), 'docs', 'java.md').readLines('UTF-8').findAll { it.startsWith('| `') }.collectMany { row ->
            def cells = row.tokenize('|')
            def types = quoted(cells[0]).with { names -> names.collect { it.contains('.') ? it : names[0].takeBefore('.') + '.' + it } }
            def groups = cells[1].tokenize(';')
            assert types.size() == groups.size()
            [types, groups].transpose().collectMany { type, group -> quoted(group).collect { [type: type, member: it] } }
        }
    }

    /** Where the manual gives arguments, it promises only the overload with as many. */
    private static boolean describes(Map entry, String line) {
        def name = entry.member.tokenize('(')[0]
        line.tokenize('(:')[0] == entry.type + '.' + name && (name == entry.member || line.takeBefore(')').count(',') == entry.member.count(','))
    }
}
