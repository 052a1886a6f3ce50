package org.sirworkbench.script;

import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.NumericFunction;
import org.sirworkbench.syntax.support.ScriptBase;
import org.sirworkbench.syntax.support.ScriptVariables;
import org.sirworkbench.syntax.transform.CompiledScript;

/**
 * Holds each script function to the values that it could read when its scenario was written. A scenario is solved
 * later, when a result is asked for, and by then the script may have changed them.
 */
public final class FunctionGuards {
    /**
     * A function that changes its own inputs is caught within this many calls, or within their size if that is more.
     */
    private static final int CALLS_BETWEEN_CHECKS = 32;

    private final ScriptVariables variables;
    private final List<ScriptBase> scripts;
    /** What a value was before a function added to it, as to a cache. */
    private final Map<Fingerprint, Fingerprint> grownFrom = new HashMap<>();
    /** The guards that have been checked since the script's own code last ran. */
    private final List<Guard> awake = new ArrayList<>();
    /** The variables as they have been since the script's own code last ran; null if no one has asked. */
    private Map<String, Fingerprint> present;

    private volatile boolean inScript;

    FunctionGuards(ScriptVariables variables, List<ScriptBase> scripts) {
        this.variables = variables;
        this.scripts = scripts;
    }

    /** For one scenario, and for those that fits and sliders derive from it. */
    public UnaryOperator<NumericFunction> forScenario() {
        Map<NumericFunction, NumericFunction> guarded = new ConcurrentHashMap<>();
        return function ->
                function instanceof ScriptFunction own ? guarded.computeIfAbsent(own, key -> new Guard(own)) : function;
    }

    /** Runs the script's own code, which may change any value. */
    public <T> T script(Supplier<T> work) {
        if (inScript) {
            return work.get();
        }
        change(true);
        try {
            return work.get();
        } finally {
            change(false);
        }
    }

    /** Runs our code, during which only the functions that it calls can change a value. */
    public <T> T product(Supplier<T> work) {
        if (!inScript) {
            return work.get();
        }
        change(false);
        try {
            T result = work.get();
            synchronized (this) {
                awake.forEach(Guard::recheck);
            }
            return result;
        } finally {
            change(true);
        }
    }

    private synchronized void change(boolean toScript) {
        inScript = toScript;
        awake.forEach(guard -> guard.isAwake = false);
        awake.clear();
        present = null;
    }

    private synchronized Map<String, Fingerprint> present() {
        if (present == null) {
            Map<String, Fingerprint> all = new HashMap<>();
            ((Map<?, ?>) variables.getVariables())
                    .forEach((name, value) -> all.put(name.toString(), Fingerprint.of(name.toString(), value)));
            present = all;
        }
        return present;
    }

    private Fingerprint origin(Fingerprint value) {
        return grownFrom.getOrDefault(value, value);
    }

    /** Something that a function reads, with the value that it last had. */
    private static final class Input {
        private final String name;
        private final Supplier<Object> value;
        private Fingerprint last;

        Input(String name, Supplier<Object> value, Fingerprint known) {
            this.name = name;
            this.value = value;
            this.last = known == null ? now() : known;
        }

        Fingerprint now() {
            try {
                return Fingerprint.of(name, value.get());
            } catch (ConcurrentModificationException growing) {
                // Another thread's call is adding to it; the next check will see the outcome.
                return last;
            }
        }
    }

    private final class Guard implements NumericFunction {
        private final ScriptFunction function;
        private final Map<String, Fingerprint> atStart = present();
        private final List<Input> inputs = new ArrayList<>();
        private final Set<String> read = ConcurrentHashMap.newKeySet();
        private final Consumer<String> listener = this::noteRead;
        private volatile boolean isAwake;
        /** Threads may lose a count, which only puts off a check. */
        private long callsLeft;

        private double[] firstArguments;
        private double firstResult;
        private SirException fault;

        Guard(ScriptFunction function) {
            this.function = function;
            function.closure().ifPresent(closure -> {
                if (CompiledScript.isDeclared(closure.getClass())) {
                    Fingerprint.fields(closure.getClass(), closure)
                            .forEach((name, value) -> inputs.add(new Input(name, value, null)));
                }
                inputs.add(new Input(function.name(), () -> closure, null));
            });
            for (ScriptBase script : scripts) {
                CompiledScript.declaredClasses(script)
                        .forEach(type -> Fingerprint.fields(type, null)
                                .forEach((name, value) ->
                                        inputs.add(new Input(type.getSimpleName() + "." + name, value, null))));
            }
        }

        @Override
        public double apply(double... arguments) {
            if (!isAwake) {
                wake();
            }
            double result = call(arguments);
            if (--callsLeft < 0) {
                synchronized (FunctionGuards.this) {
                    if (firstArguments == null) {
                        firstArguments = arguments.clone();
                        firstResult = result;
                    }
                    recheck();
                }
            }
            return result;
        }

        private double call(double... arguments) {
            return variables.reading(listener, () -> function.apply(arguments));
        }

        private void wake() {
            synchronized (FunctionGuards.this) {
                if (!isAwake) {
                    fault = null;
                    awake.add(this);
                    inputs.forEach(this::requireAsAtStart);
                    isAwake = true;
                }
            }
        }

        private void noteRead(String name) {
            if (!read.contains(name)) {
                synchronized (FunctionGuards.this) {
                    Input input = new Input(name, () -> variables.getVariables().get(name), atStart.get(name));
                    if (read.add(name)) {
                        inputs.add(input);
                        requireAsAtStart(input);
                    }
                }
            }
        }

        private void requireAsAtStart(Input input) {
            // Others that are awake may have added to a cache that this one shares.
            Fingerprint now = input.now();
            if (!origin(now).equals(origin(input.last))) {
                List.copyOf(awake).stream()
                        .filter(other -> other.isAwake && other != this)
                        .forEach(Guard::recheck);
                now = input.now();
            }
            if (!origin(now).equals(origin(input.last))) {
                isAwake = false;
                throw refuse(
                        "reads '" + input.name + "', which the script has changed since the scenario was written",
                        "a scenario is solved when a result is asked for; ask before the change, or make the value a parameter"
                                + " and pass it as an argument");
            }
            input.last = now;
        }

        /** Looks at what the function's own calls have done. They may add to a cache, but not change its answers. */
        private void recheck() {
            if (fault != null) {
                throw fault;
            }
            long size = 0;
            for (Input input : List.copyOf(inputs)) {
                Fingerprint now = input.now();
                if (!origin(now).equals(origin(input.last))) {
                    if (now.size() <= input.last.size()
                            || (firstArguments != null && Double.compare(call(firstArguments), firstResult) != 0)) {
                        throw refuse(
                                "changes '" + input.name
                                        + "', so its value could depend on the order of the solver's calls",
                                "declare its own variables inside it with def; for a switch that stays on, write in the"
                                        + " scenario: when(I > 100) { … }");
                    }
                    grownFrom.put(now, origin(input.last));
                    // Asking again may have added to it too.
                    now = input.now();
                    grownFrom.put(now, origin(input.last));
                }
                input.last = now;
                size += now.size();
            }
            callsLeft = Math.max(CALLS_BETWEEN_CHECKS, size);
        }

        private SirException refuse(String what, String remedy) {
            fault = new SirException(Code.CHANGED_INPUT, function.at(), "'" + function.name() + "' " + what, remedy);
            return fault;
        }
    }
}
