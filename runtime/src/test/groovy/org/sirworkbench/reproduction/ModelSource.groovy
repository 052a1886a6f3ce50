package org.sirworkbench.reproduction

import groovy.transform.CompileStatic
import org.sirworkbench.expr.Evaluator
import org.sirworkbench.expr.Expr
import org.sirworkbench.expr.Op
import org.sirworkbench.model.Flow
import org.sirworkbench.model.Model
import org.sirworkbench.model.ModelBuilder
import org.sirworkbench.model.Scenario

/** Reads "dS = …" and "S >> I, …" lines, which is many times faster than compiling a script. */
@CompileStatic
class ModelSource {
    private final List<String> tokens
    private final Map<String, Double> constants

    private ModelSource(String text, Map<String, Double> constants) {
        tokens = text.findAll(/\d+\.?\d*(?:[eE]-?\d+)?|\w+|\*\*|\S/)
        this.constants = constants
    }

    static Scenario scenario(List<String> lines, Map<String, Double> values, Map<String, Double> start, double end = 100) {
        ModelBuilder model = Model.builder('')
        for (String line : lines) {
            String[] parts = line.trim().split(/\s*(=|>>|,)\s*/, line.contains('>>') ? 3 : 2)
            Expr value = new ModelSource(parts.last(), [:]).sum()
            if (parts.length == 3) {
                def (Expr.Name from, Expr.Name to) = [Expr.name(parts[0]), Expr.name(parts[1])]
                model.flow(parts[0] == 'none' ? Flow.into(to, value) : parts[1] == 'none' ? Flow.outOf(from, value) : Flow.of(from, to, value))
            } else if (parts[0] ==~ /d[A-Z]\w*/) {
                model.derivative(Expr.name(parts[0].drop(1)), value)
            } else {
                model.define(Expr.name(parts[0]), value)
            }
        }
        Set<String> used = lines.join(' ').findAll(/\w+/).toSet()
        values.findAll { it.key in used }.each { name, value -> model.param(name, value) }
        start.each { name, value -> model.initial(name, value) }
        Scenario.of(model.build()).time(0, end).build()
    }

    static double value(String formula, Map<String, Double> constants) {
        Evaluator.constant(new ModelSource(formula, constants).sum()).orElseThrow()
    }

    private Expr sum() {
        Expr total = product()
        while (tokens[0] in ['+', '-']) {
            total = tokens.pop() == '+' ? total.plus(product()) : total.minus(product())
        }
        total
    }

    private Expr product() {
        Expr total = power()
        while (tokens[0] in ['*', '/']) {
            total = tokens.pop() == '*' ? total.times(power()) : total.div(power())
        }
        total
    }

    private Expr power() {
        if (takes('-')) {
            return power().negative()
        }
        Expr base = atom()
        takes('**') ? Op.POW.of(base, power()) : base
    }

    private Expr atom() {
        String token = tokens.pop()
        if (token == '(' || takes('(')) {
            List<Expr> arguments = [sum()]
            while (tokens.pop() == ',') {
                arguments << sum()
            }
            return token == '(' ? arguments[0] : new Expr.Call(Op.functions()[token], arguments)
        }
        token.isDouble() ? Expr.number(token.toDouble()) : token in constants.keySet() ? Expr.number(constants[token]) : Expr.name(token)
    }

    private boolean takes(String token) {
        tokens[0] == token && tokens.pop()
    }
}
