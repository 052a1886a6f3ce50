package org.sirworkbench.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.time.TimeSpan;

/** Gathers the lines of a model in any order. {@link #build} checks them and throws all faults at once. */
public final class ModelBuilder {
    /** A derivative, a definition, or a line such as {@code dx = …} that could be either. */
    record Line(Equation equation, LineKind kind) {}

    enum LineKind {
        DERIVATIVE,
        DEFINITION,
        EITHER,
        /** The value after one step of discrete time. */
        NEXT
    }

    final String name;
    final List<Line> lines = new ArrayList<>();
    final List<Flow> flows = new ArrayList<>();
    final List<Name> mentioned = new ArrayList<>();
    final Map<String, Equation> params = new LinkedHashMap<>();
    final Map<String, Equation> initial = new LinkedHashMap<>();
    final Map<String, Equation> unforced = new LinkedHashMap<>();
    final Map<String, Equation> diseaseFree = new LinkedHashMap<>();
    final Map<String, List<String>> strata = new LinkedHashMap<>();
    final Set<String> rings = new LinkedHashSet<>();
    final Map<String, Slider> sliders = new LinkedHashMap<>();
    final Map<String, Equation> labels = new LinkedHashMap<>();
    final List<Name> infected = new ArrayList<>();
    final List<Name> hosts = new ArrayList<>();
    final List<Name> continuous = new ArrayList<>();
    final List<SharedFlow> shared = new ArrayList<>();
    final List<Name> outputs = new ArrayList<>();
    final Set<StructuralUse> structure = new LinkedHashSet<>();
    /** The faults of single lines, which hold however the names are sorted. */
    final Diagnostics found = new Diagnostics();

    Span at = Span.NONE;
    String unit = "days";
    Optional<TimeSpan> time = Optional.empty();
    private boolean built;

    ModelBuilder(String name) {
        this.name = name;
    }

    /** Where the model's block starts. */
    public ModelBuilder at(Span place) {
        open().at = place;
        return this;
    }

    /** A line {@code target = value}. Whether {@code dx} is a derivative follows from the rest of the model. */
    public ModelBuilder equation(Name target, Expr value) {
        return line(target, value, LineKind.EITHER);
    }

    public ModelBuilder derivative(Name compartment, Expr rate) {
        return line(compartment, rate, LineKind.DERIVATIVE);
    }

    public ModelBuilder define(Name target, Expr value) {
        return line(target, value, LineKind.DEFINITION);
    }

    /** A line {@code X[t + 1] = value}, which makes time discrete. */
    public ModelBuilder next(Name compartment, Expr value) {
        return line(compartment, value, LineKind.NEXT);
    }

    /** The same rate a head out of every compartment of people. Internal. */
    public ModelBuilder flowFromAll(Name all, List<Flow.Party> to, Expr each, Span place) {
        open().shared.add(new SharedFlow(all, to, each, place));
        return this;
    }

    /** These are amounts and not people, so that in a stochastic run they follow their equations. */
    public ModelBuilder continuous(Name... compartments) {
        open().continuous.addAll(List.of(compartments));
        return this;
    }

    public ModelBuilder flow(Flow flow) {
        open().flows.add(flow);
        mentioned.addAll(flow.ends());
        return this;
    }

    public ModelBuilder param(String parameter, double value) {
        return param(Expr.name(parameter), Expr.number(value));
    }

    /** A default: a number, a {@link Expr.Grouped} or a {@link Expr.Schedule}. */
    public ModelBuilder param(Name parameter, Expr value) {
        return set(params, parameter, value);
    }

    public ModelBuilder initial(String compartment, double value) {
        return initial(Expr.name(compartment), Expr.number(value));
    }

    /** A starting value, which may use parameters. */
    public ModelBuilder initial(Name compartment, Expr value) {
        return set(initial, compartment, value);
    }

    public ModelBuilder unforced(Name parameter, Expr value) {
        return set(unforced, parameter, value);
    }

    public ModelBuilder diseaseFree(Name compartment, Expr value) {
        return set(diseaseFree, compartment, value);
    }

    public ModelBuilder strata(Name dimension, List<String> labels) {
        if (labels.isEmpty() || new HashSet<>(labels).size() < labels.size()) {
            found.error(
                    Code.GROUPS,
                    dimension.at(),
                    "the labels of '" + dimension.name() + "' are missing or repeated",
                    "list each group once, as in: strata age: ['child', 'adult']");
        }
        if (open().strata.put(dimension.name(), List.copyOf(labels)) != null) {
            found.error(
                    Code.CONFLICT,
                    dimension.at(),
                    "the dimension '" + dimension.name() + "' is declared twice",
                    "keep one of them");
        }
        return this;
    }

    /** As {@link #strata}, but the last group is followed by the first. */
    public ModelBuilder ring(Name dimension, List<String> labels) {
        open().rings.add(dimension.name());
        return strata(dimension, labels);
    }

    /** Holds a parameter to the value that the model's lines were made with. Internal. */
    public ModelBuilder structural(StructuralUse use) {
        if (use.condition().isPresent()
                || structure.stream()
                        .noneMatch(known -> known.name().equals(use.name())
                                && known.condition().isEmpty())) {
            open().structure.add(use);
        }
        return this;
    }

    public ModelBuilder slider(Slider slider) {
        open().sliders.put(slider.name(), slider);
        return this;
    }

    /** The words for a name, in legends, tables, diagrams and the explorer. */
    public ModelBuilder label(Name target, String words) {
        return set(labels, target, new Expr.Text(words, target.at()));
    }

    public ModelBuilder infected(Name... compartments) {
        open().infected.addAll(List.of(compartments));
        return this;
    }

    /** Names a compartment of each population whose cases are counted. */
    public ModelBuilder hosts(Name... compartments) {
        open().hosts.addAll(List.of(compartments));
        return this;
    }

    public ModelBuilder output(Name... definitions) {
        open().outputs.addAll(List.of(definitions));
        return this;
    }

    public ModelBuilder unit(String timeUnit) {
        open().unit = timeUnit;
        return this;
    }

    public ModelBuilder time(TimeSpan span) {
        open().time = Optional.of(span);
        return this;
    }

    /** Checks the model. A builder makes one model. */
    public Model build() {
        return draft().checked();
    }

    /** Makes the model but keeps its faults, to be thrown together with those of the first scenario that uses it. */
    public Model draft() {
        if (!open().shared.isEmpty()) {
            SharedFlow.expand(this).forEach(this::flow);
        }
        built = true;
        return new Model(this, Set.of());
    }

    private ModelBuilder line(Name target, Expr value, LineKind kind) {
        open().lines.add(new Line(new Equation(target, value), kind));
        mentioned.add(target);
        return this;
    }

    private ModelBuilder set(Map<String, Equation> settings, Name target, Expr value) {
        Settings.put(settings, new Equation(target, value), open().found);
        return this;
    }

    private ModelBuilder open() {
        if (built) {
            throw new IllegalStateException("this builder has made its model; start another with Model.builder");
        }
        return this;
    }
}
