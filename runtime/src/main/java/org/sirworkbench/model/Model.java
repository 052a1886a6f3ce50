package org.sirworkbench.model;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.flat.lower.Flattener;
import org.sirworkbench.time.TimeSpan;

/** A checked, unchangeable model: equations and flows with their defaults. Make one with {@link #builder}. */
public final class Model {
    private final ModelBuilder written;
    private final ModelNames names;
    private final Diagnostics faults = new Diagnostics();
    /** The other readings of the same lines, so that scenarios that start the same compartments share a model. */
    private final Map<Set<String>, Model> readings = new ConcurrentHashMap<>();

    /** @param started the names that a scenario gives starting values */
    Model(ModelBuilder written, Set<String> started) {
        this.written = written;
        this.names = new ModelNames(written, started);
        written.found.errors().forEach(faults::add);
        ModelChecks.run(this, faults);
    }

    /** Starts a model; its name may be empty. */
    public static ModelBuilder builder(String name) {
        return new ModelBuilder(name);
    }

    public String name() {
        return written.name;
    }

    public Span at() {
        return written.at;
    }

    /** The compartments, in the order they first appear. */
    public List<String> compartments() {
        return List.copyOf(names.compartments.keySet());
    }

    /** The {@code dX} equations. The target of each is the compartment. */
    public List<Equation> derivatives() {
        return List.copyOf(names.derivatives);
    }

    /** The {@code X[t + 1]} equations, whose targets are the compartments. If there are any, time is discrete. */
    public List<Equation> next() {
        return List.copyOf(names.next);
    }

    /** The compartments that are amounts and not people. */
    public List<Name> continuous() {
        return List.copyOf(written.continuous);
    }

    /** Where a name or a default decided what a line means. Internal. */
    public List<Diagnostic> doubts() {
        return written.found.warnings();
    }

    /** The flows as written. */
    public List<Flow> flows() {
        return List.copyOf(written.flows);
    }

    public List<Equation> definitions() {
        return List.copyOf(names.definitions);
    }

    /** The names that are read but neither compartments nor defined, each with the first place that reads it. */
    public Map<String, Name> parameters() {
        return Collections.unmodifiableMap(names.parameters);
    }

    /** The values of the parameters that have one. */
    public Map<String, Equation> defaults() {
        return Collections.unmodifiableMap(names.defaults);
    }

    public Map<String, Equation> initial() {
        return Collections.unmodifiableMap(written.initial);
    }

    /** The labels of each dimension. */
    public Map<String, List<String>> strata() {
        return Collections.unmodifiableMap(written.strata);
    }

    /** The dimensions that wrap round. */
    public Set<String> rings() {
        return Collections.unmodifiableSet(written.rings);
    }

    public Map<String, Slider> sliders() {
        return Collections.unmodifiableMap(written.sliders);
    }

    /** The compartments declared as infected; empty if they are to be inferred. */
    public List<Name> infected() {
        return List.copyOf(written.infected);
    }

    /** A compartment of each population whose cases are counted; empty if they are to be inferred. */
    public List<Name> hosts() {
        return List.copyOf(written.hosts);
    }

    /** The definitions that tables include. */
    public List<Name> outputs() {
        return List.copyOf(written.outputs);
    }

    /** The parameter values that switch off variation with time, for R0 and equilibria. */
    public Map<String, Equation> unforced() {
        return Collections.unmodifiableMap(written.unforced);
    }

    /** The state in which R0 is worked out, if the model gives one. */
    public Map<String, Equation> diseaseFree() {
        return Collections.unmodifiableMap(written.diseaseFree);
    }

    public String unit() {
        return written.unit;
    }

    /** The model's own time span, if it has one. */
    public Optional<TimeSpan> time() {
        return written.time;
    }

    /** Throws the faults of a {@linkplain ModelBuilder#draft draft}. */
    public Model checked() {
        Diagnostics found = new Diagnostics();
        faults().forEach(found::add);
        Flattener.check(this, found);
        found.throwErrors();
        return this;
    }

    /** The parameters that a definition is computed from. */
    public List<String> parametersBehind(String definition) {
        Set<String> seen = new LinkedHashSet<>();
        Deque<String> pending = new ArrayDeque<>(List.of(definition));
        while (!pending.isEmpty()) {
            String name = pending.remove();
            Stream.concat(
                            names.definitions.stream()
                                    .filter(line -> line.name().equals(name))
                                    .map(Equation::value),
                            written.flows.stream()
                                    .filter(flow -> flow.name()
                                            .filter(own -> own.name().equals(name))
                                            .isPresent())
                                    .map(Flow::rate))
                    .flatMap(formula -> formula.find(Name.class).stream())
                    .map(Name::name)
                    .filter(seen::add)
                    .forEach(pending::add);
        }
        return seen.stream()
                .filter(name -> names.parameters.containsKey(name)
                        && (names.defaults.containsKey(name)
                                || !Set.of("N", "pi").contains(name)))
                .toList();
    }

    /** The script's numbers that shaped this model. */
    public List<StructuralUse> structure() {
        return List.copyOf(written.structure);
    }

    /** The use that leaves a parameter one value only, if there is one. */
    public Optional<StructuralUse> fixing(String parameter) {
        return written.structure.stream()
                .filter(use -> use.name().equals(parameter) && use.condition().isEmpty() && use.isParameterOf(this))
                .findFirst();
    }

    public Set<String> allNames() {
        Set<String> all = new LinkedHashSet<>(names.compartments.keySet());
        Stream.of(names.parameters, names.computed, names.defaults).forEach(kind -> all.addAll(kind.keySet()));
        return all;
    }

    public List<Diagnostic> faults() {
        return faults.errors();
    }

    /** This model as read by a scenario that starts these names: {@code dr = …} is then the derivative of r. */
    Model starting(Set<String> started) {
        Set<String> all = new HashSet<>(names.compartments.keySet());
        written.lines.stream()
                .flatMap(line -> ModelNames.possibleCompartment(line).stream())
                .filter(name -> started.contains(name) && !names.computed.containsKey(name))
                .filter(name -> !names.defaults.containsKey(name))
                .forEach(all::add);
        return all.size() == names.compartments.size()
                ? this
                : readings.computeIfAbsent(all, compartments -> new Model(written, compartments));
    }

    ModelBuilder written() {
        return written;
    }

    public ModelNames names() {
        return names;
    }

    @Override
    public String toString() {
        return ModelText.of(this);
    }
}
