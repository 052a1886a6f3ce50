package org.sirworkbench.model;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.FlatVisitor;

/**
 * The flat form of a scenario: no names, indices or layers, only cells of one array and their formulas. Cell 0 is time
 * and the compartments follow it. Solvers and analysis all read this.
 */
public final class Dynamics {
    /** Time. */
    public static final Slot TIME = new Slot(0, "t");

    /** A {@code during} or {@code after}. */
    public record Period(Slot from, Optional<Slot> to, Intervention source) {}

    /** What is computed before the run, and what during it; each in order. */
    public record Programs(List<Event.Assignment> start, List<Event.Assignment> definitions) {}

    final Scenario scenario;
    final Variables cells;
    final StartingValues start;
    final Optional<Slot> implicitTotal;
    private final ModelExpansion expansion;
    private final Layers layers;
    private final Programs programs;
    private final Map<String, Slot> columns;
    private final Slot acting;
    private final List<Expr> watched;
    private final List<Slot> tallies;
    private final List<Slot> counted;
    private final Map<Slot, Integer> countedPositions = new HashMap<>();
    private final FlatVisitor<Dependence> ofExpression;
    private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();

    Dynamics(
            Scenario scenario,
            Flattener flat,
            StartingValues start,
            Layers layers,
            Programs programs,
            Map<String, Slot> columns,
            Slot acting,
            Optional<Slot> implicitTotal) {
        this.scenario = scenario;
        this.cells = flat.variables;
        this.expansion = flat.expansion;
        this.watched = List.copyOf(flat.watched);
        this.tallies = List.copyOf(flat.tallies);
        this.start = start;
        this.layers = layers;
        this.programs = programs;
        this.columns = columns;
        this.acting = acting;
        counted = scenario.model().flows().stream()
                .flatMap(flow -> flow.name().stream())
                .flatMap(name -> cellsOf(name.name()).stream())
                .toList();
        counted.forEach(slot -> countedPositions.put(slot, expansion.compartments.size() + countedPositions.size()));
        this.implicitTotal = implicitTotal.map(this::own);
        Dependence[] dependence = cells.all.stream()
                .map(variable -> switch (variable.kind()) {
                    case TIME -> Dependence.TIME;
                    case COMPARTMENT, TALLY -> Dependence.STATE;
                    case REGISTER -> Dependence.JUMPS;
                    default -> Dependence.CONSTANT;
                })
                .toArray(Dependence[]::new);
ofExpression = Dependence.given(slot -> dependence[slot.index()]);
        programs.definitions().forEach(line -> dependence[line.target().index()] = dependence(line.value()));
    }

    public Scenario scenario() {
        return scenario;
    }

    /** The number of cells. */
    public int size() {
        return cells.all.size();
    }

    public List<Variable> variables() {
        return Collections.unmodifiableList(cells.all);
    }

    public Variable variable(Slot slot) {
        return cells.get(slot);
    }

    public List<Slot> compartments() {
        return Collections.unmodifiableList(expansion.compartments);
    }

    public Variable compartment(int index) {
        return cells.all.get(index + 1);
    }

    /** The rate of change of each compartment. */
    public List<Slot> derivatives() {
        return Collections.unmodifiableList(expansion.derivatives);
    }

    /** The rate of change of each part of a run's state: the derivatives, then the named flows. */
    public List<Slot> rates() {
        return Stream.concat(derivatives().stream(), counted.stream()).toList();
    }

    /** Whether a compartment is written with flows, and so counts something that cannot be negative. */
    public boolean hasFlows(int compartment) {
        Slot derivative = expansion.derivatives.get(compartment);
        return !derivative.equals(columns.get(derivative.name()));
    }

    /** The flows as written. {@link FlowGraph} adds those that the equations imply. */
    public List<Transition> writtenFlows() {
        return Collections.unmodifiableList(expansion.flows);
    }

    /** The cells of the named flows. A run counts each, after the compartments in its state. */
    public List<Slot> counted() {
        return counted;
    }

    /** Where a run's state holds the count of a named flow's cell; -1 for any other cell. */
    public int countedPosition(Slot slot) {
        return countedPositions.getOrDefault(slot, -1);
    }

    /** The cell of a name's first group, or its only one. */
    public Slot firstCell(String name) {
        return cells.cells(name).values().iterator().next();
    }

    /** The expressions that the scenario was asked to {@linkplain ScenarioBuilder#watch watch}. */
    public List<Expr> watched() {
        return watched;
    }

    /** The cells from which watched expressions read counts, one for each of {@link #counted}. */
    public List<Slot> tallies() {
        return tallies;
    }

    public Programs programs() {
        return programs;
    }

    public List<Event> events() {
        return Collections.unmodifiableList(layers.events);
    }

    public List<Period> periods() {
        return Collections.unmodifiableList(layers.periods);
    }

    /** The cell that is 1 while periods apply. Setting it to 0 gives the model before any intervention. */
    public Slot acting() {
        return acting;
    }

    /** The cell that holds a value before any intervention changes it. */
    public Slot own(Slot slot) {
        return layers.own.getOrDefault(slot, slot);
    }

    /** The cells of {@code diseaseFree}, by compartment. */
    public Map<Integer, Slot> diseaseFree() {
        return Collections.unmodifiableMap(start.diseaseFree);
    }

    public Map<Slot, Expr> unforced() {
        return Collections.unmodifiableMap(start.unforced);
    }

    /** Whether {@link ValueChecks#faults} asks more of a run's values than that they are usable numbers. */
    public boolean hasRequirements() {
        return !cells.requirements.isEmpty();
    }

    /** The {@code N} that nothing defines or sets, if the model reads one. */
    public Optional<Slot> implicitTotal() {
        return implicitTotal;
    }

    /** The cells of a name without labels: one for each group. */
    public List<Slot> cellsOf(String name) {
        return List.copyOf(cells.cells(name).values());
    }

    /** The total of a name's cells in one group; all of it if it does not run over that dimension. */
    public Expr totalIn(String name, Group group) {
        List<Slot> own = cellsOf(name).stream()
                .filter(slot -> variable(slot).groups().contains(group))
                .toList();
        return own.isEmpty() ? column(name) : Algebra.sum(own);
    }

    /** The cell called, for example, 'I' or 'I[20-24]'. The bare name of a stratified quantity is its total. */
    public Optional<Slot> find(String name) {
        return Optional.ofNullable(columns.get(name))
                .or(() -> Optional.ofNullable(columns.get(name.replace("'", "").replaceAll(",\\s+", ","))));
    }

    /** As {@link #find}, but an unknown name is an error with a suggestion. */
    public Slot column(String name) {
        return find(name)
                .orElseThrow(() -> new SirException(
                        "nothing in this model is called '" + name + "'",
                        Spelling.suggest(
                                name, name.contains("[") ? columns.keySet() : cells.named.keySet(), "it has")));
    }

    public Dependence dependence(Expr expr) {
        return expr.accept(ofExpression);
    }

    /** The formula of a definition; empty for any other cell. */
    public Optional<Expr> definition(Slot slot) {
        Variable variable = variable(slot);
        return variable.kind() == Variable.Kind.DEFINITION ? Optional.of(variable.formula()) : Optional.empty();
    }

    /** The cells that these expressions read, directly or through definitions. */
    public BitSet reads(List<? extends Expr> expressions) {
        BitSet seen = new BitSet();
        Deque<Expr> pending = new ArrayDeque<>(expressions);
        while (!pending.isEmpty()) {
            pending.pop().walk(node -> {
                if (node instanceof Slot slot && !seen.get(slot.index())) {
                    seen.set(slot.index());
                    definition(slot).ifPresent(pending::push);
                }
            });
        }
        return seen;
    }

    /** The definitions that these expressions need, in order. */
    public List<Event.Assignment> needed(List<? extends Expr> expressions) {
        BitSet read = reads(expressions);
        return programs.definitions().stream()
                .filter(line -> read.get(line.target().index()))
                .toList();
    }

    /** Whether any of these can change between two stops of the solver while the compartments stand still. */
    public boolean flowsWithTime(List<? extends Expr> expressions) {
        BitSet flowing = new BitSet();
        flowing.set(0);
        needed(expressions).forEach(line -> flowing.set(line.target().index(), flows(line.value(), flowing)));
        return expressions.stream().anyMatch(expr -> flows(expr, flowing));
    }

    private boolean flows(Expr expr, BitSet flowing) {
        return expr instanceof Slot slot
                ? flowing.get(slot.index())
                : !dependence(expr).isSteady() && expr.parts().stream().anyMatch(part -> flows(part, flowing));
    }

    /**
     * Works out every definition in place, from the time, state and parameters in {@code memory}. One whose function
     * fails is NaN.
     */
    public void evaluate(double[] memory) {
        programs.definitions()
                .forEach(line -> memory[line.target().index()] = Evaluator.valueOrNaN(line.value(), memory));
    }

    /** The value from definitions already worked out. If it rests on a function that failed, that failure is thrown. */
    public double value(Expr expr, double[] memory) {
        return Evaluator.value(expr, slot -> {
            double known = memory[slot.index()];
            return Double.isNaN(known)
                    ? definition(slot).map(formula -> value(formula, memory)).orElse(known)
                    : known;
        });
    }

    /** Something worked out from this form and kept with it, such as its compiled code. */
    public <T> T derived(Class<T> kind, Function<Dynamics, T> make) {
        Object known = derived.get(kind);
        if (known == null) {
            // Not computeIfAbsent: making one of these may ask for another.
            derived.putIfAbsent(kind, make.apply(this));
            known = derived.get(kind);
        }
        return kind.cast(known);
    }
}
