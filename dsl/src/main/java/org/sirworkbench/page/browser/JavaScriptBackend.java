package org.sirworkbench.page.browser;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sirworkbench.compile.Backend;
import org.sirworkbench.compile.EventLoop;
import org.sirworkbench.compile.Kernel;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.FlatVisitor;
import org.sirworkbench.expr.NumericFunction;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Event;
import org.teavm.jso.JSBody;
import org.teavm.jso.JSByRef;
import org.teavm.jso.JSFunctor;
import org.teavm.jso.JSObject;

/** Kernels as JavaScript functions, for a browser cannot load bytecode. */
final class JavaScriptBackend implements Backend {
    /** Engines do not optimise a function that is much longer, in characters. */
    private static final int LONGEST_FUNCTION = 12_000;

    /** As in {@link org.sirworkbench.expr.Arithmetic}: a comparison with NaN is NaN. */
    private static final String COMPARISONS = "const lt=(a,b)=>a<b?1:a>=b?0:NaN,le=(a,b)=>a<=b?1:a>b?0:NaN,"
            + "gt=(a,b)=>lt(b,a),ge=(a,b)=>le(b,a),eq=(a,b)=>le(a,b)*le(b,a),ne=(a,b)=>1-eq(a,b),not=a=>eq(a,0);";

    /** Calls back into Java for a schedule. Neither kind of function that a page may hold has a third argument. */
    @JSFunctor
    interface Outside extends JSObject {
        double call(int function, double first, double second);
    }

    @Override
    public Kernel kernel(List<Event.Assignment> statements) {
        SourceWriter writer = new SourceWriter();
        List<JSObject> parts = new ArrayList<>();
        StringBuilder body = new StringBuilder();
        Outside outside =
                (function, first, second) -> writer.functions.get(function).applyOrNaN(first, second);
        for (int i = 0; i < statements.size(); i++) {
            Event.Assignment line = statements.get(i);
            body.append(writer.slot(line.target()))
                    .append('=')
                    .append(line.value().accept(writer))
                    .append(';');
            if (body.length() > LONGEST_FUNCTION || i == statements.size() - 1) {
                parts.add(compile(COMPARISONS + "return function(c){let x;" + body + "}", outside));
                body.setLength(0);
            }
        }
        JSObject[] all = parts.toArray(new JSObject[0]);
        return cells -> {
            for (JSObject part : all) {
                run(part, cells);
            }
        };
    }

    @Override
    public boolean optimises() {
        return true;
    }

    @Override
    public Optional<EventLoop> eventLoop(Routine rates, int[][] changed, double[][] amounts) {
        return Optional.empty();
    }

    @JSBody(
            params = {"source", "outside"},
            script = "return new Function('f', source)(outside);")
    private static native JSObject compile(String source, Outside outside);

    @JSBody(
            params = {"kernel", "cells"},
            script = "kernel(cells);")
    private static native void run(JSObject kernel, @JSByRef double[] cells);

    @JSBody(params = "value", script = "return Object.is(value, -0) ? '-0' : String(value);")
    private static native String literal(double value);

    /** Writes numbers and cells alone. No name or other text of the user's gets into the code. */
    private static final class SourceWriter implements FlatVisitor<String> {
        final List<NumericFunction> functions = new ArrayList<>();

        @Override
        public String number(Num number) {
            return "(" + literal(number.value()) + ")";
        }

        @Override
        public String slot(Slot slot) {
            return "c[" + slot.index() + "]";
        }

        @Override
        public String call(Call call) {
            List<String> parts =
                    call.parts().stream().map(part -> part.accept(this)).toList();
            Op op = call.op();
            return switch (op) {
                case IF -> choice(parts.get(0), parts.get(1), parts.get(2));
                case AND -> choice(parts.get(0), "ne(" + parts.get(1) + ",0)", "0");
                case OR -> choice(parts.get(0), "1", "ne(" + parts.get(1) + ",0)");
                case ADD, SUB, MUL, DIV, MOD -> "(" + parts.get(0) + op.symbol() + parts.get(1) + ")";
                case NEG -> "(-" + parts.get(0) + ")";
                case TOTAL -> "(0" + parts.stream().map(term -> "+" + term).collect(Collectors.joining()) + ")";
                default ->
                    (op.isComparison() || op == Op.NOT ? "" : "Math.")
                            + op.name().toLowerCase(Locale.ROOT) + "(" + String.join(",", parts) + ")";
            };
        }

        @Override
        public String external(External call) {
            functions.add(call.function());
            return "f(" + (functions.size() - 1) + "," + call.parts().get(0).accept(this) + ","
                    + (call.parts().size() > 1 ? call.parts().get(1).accept(this) : "0") + ")";
        }

        private static String choice(String condition, String ifTrue, String ifFalse) {
            return "((x=" + condition + ")!==x?x:x!==0?" + ifTrue + ":" + ifFalse + ")";
        }
    }
}
