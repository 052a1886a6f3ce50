package org.sirworkbench.flat;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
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
public final class FlatModel {
    /** Time. */
    public static final Slot TIME = new Slot(StateLayout.TIME, "t");

    private final FlatParts parts;
    private final List<Variable> variables;
    private final List<Slot> compartments;
    private final Map<Slot, List<Integer>> stages = new HashMap<>();
    private final Map<Integer, Slot> wholes = new HashMap<>();
    private final StateLayout layout;
    private final FlatVisitor<Dependence> ofExpression;

    /** The cells in the formula of each definition. */
    private final int[][] readBy;

    public FlatModel(FlatParts parts) {
        this.parts = parts;
        variables = parts.symbols().variables();
        layout =
                new StateLayout(derivatives().size(), counted(), parts.symbols().columns(), dynamics());
        for (Dynamics.ErlangStay stay : dynamics().erlangStays()) {
            stages.put(stay.total(), stay.stages());
            stay.stages().forEach(stage -> wholes.put(stage, stay.total()));
        }
        compartments = IntStream.range(0, layout.compartments())
                .mapToObj(i -> compartment(i).slot())
                .toList();
        Dependence[] dependence = variables.stream()
                .map(variable -> switch (variable.kind()) {
                    case TIME -> Dependence.TIME;
                    case COMPARTMENT, TALLY, RECALLED -> Dependence.STATE;
                    case REGISTER -> Dependence.JUMPS;
                    default -> Dependence.CONSTANT;
                })
                .toArray(Dependence[]::new);
        ofExpression = Dependence.given(slot -> dependence[slot.index()]);
        definitions().forEach(line -> dependence[line.target().index()] = dependence(line.value()));
        readBy = new int[variables.size()][];
        Arrays.setAll(
                readBy, cell -> cellsIn(definition(variables.get(cell).slot()).orElse(Expr.Num.ZERO)));
    }

    public FlatParts parts() {
        return parts;
    }

    public StateLayout layout() {
        return layout;
    }

    public FlatParts.Start start() {
        return parts.start();
    }

    public FlatParts.Hints hints() {
        return parts.hints();
    }

    public FlatParts.Setup setup() {
        return parts.setup();
    }

    public Dynamics dynamics() {
        return parts.dynamics();
    }

    /** The compartments that a cell stands for: itself, or the stages of an Erlang stay. None for any other cell. */
    public List<Integer> compartmentsIn(Slot cell) {
        return layout.isCompartment(cell.index())
                ? List.of(StateLayout.compartment(cell))
                : stages.getOrDefault(cell, List.of());
    }

    /** The compartments of a name without labels, over all its groups and stages. */
    public List<Integer> compartmentsOf(String name) {
        return cellsOf(name).stream()
                .flatMap(cell -> compartmentsIn(cell).stream())
                .toList();
    }

    /** The cell in which users see a compartment: its own, or the total of which it is a stage. */
    public Slot whole(int compartment) {
        return wholes.getOrDefault(compartment, compartments.get(compartment));
    }

    /** Fresh cells that hold the start time and the parameters. */
    public double[] defaults() {
        double[] cells = new double[size()];
        for (Variable variable : variables) {
            if (variable.kind() == Variable.Kind.PARAMETER || variable.kind() == Variable.Kind.REGISTER) {
                cells[variable.slot().index()] = ((Expr.Num) variable.formula()).value();
            }
        }
        cells[StateLayout.TIME] = setup().time().from();
        return cells;
    }

    /** Works out the starting values in place, from the parameters, and returns the cells. */
    public double[] started(double[] cells) {
        start().program().forEach(line -> cells[line.target().index()] = Evaluator.value(line.value(), cells));
        return cells;
    }

    /** The number of cells. */
    public int size() {
        return variables.size();
    }

    public List<Variable> variables() {
        return variables;
    }

    public Variable variable(Slot slot) {
        return variables.get(slot.index());
    }

    public List<Slot> compartments() {
        return compartments;
    }

    public Variable compartment(int index) {
        return variables.get(StateLayout.cell(index));
    }

    /** The rate of change of each compartment. */
    public List<Slot> derivatives() {
        return parts.rates().derivatives();
    }

    /**
     * The rate of change of each part of a run's state: the derivatives, then the named flows, then what memory needs.
     */
    public List<Slot> rates() {
        return Stream.of(
                        derivatives(),
                        counted(),
                        dynamics().remembered(),
                        dynamics().hazards())
                .flatMap(List::stream)
                .toList();
    }

    /** Whether a compartment is written with flows, and so counts something that cannot be negative. */
    public boolean hasFlows(int compartment) {
        Slot derivative = derivatives().get(compartment);
        return !dynamics().isDiscrete()
                && !derivative.equals(parts.symbols().columns().get(derivative.name()));
    }

    /** The flows as written. */
    public List<Transition> writtenFlows() {
        return parts.rates().flows();
    }

    /**
     * The rates of the named flows, and those of the named moves, which are 0. A run counts each, after the
     * compartments in its state.
     */
    public List<Slot> counted() {
        return parts.rates().counted();
    }

    /** The cell of a name's first group, or its only one. */
    public Slot firstCell(String name) {
        return cellsOf(name).get(0);
    }

    /** The expressions that the scenario was asked to watch. */
    public List<Expr> watched() {
        return parts.rates().watched();
    }

    /** The cells from which watched expressions read counts, one for each of {@link #counted}. */
    public List<Slot> tallies() {
        return parts.rates().tallies();
    }

    /** The definitions, each after those that it reads. */
    public List<Event.Assignment> definitions() {
        return parts.rates().definitions();
    }

    public List<Event> events() {
        return parts.changes().events();
    }

    public List<FlatParts.Period> periods() {
        return parts.changes().periods();
    }

    /** The cell that is 1 while periods apply. Setting it to 0 gives the model before any intervention. */
    public Slot acting() {
        return parts.changes().acting();
    }

    /** The cell that holds a value before any intervention changes it. */
    public Slot own(Slot slot) {
        return parts.changes().own().getOrDefault(slot, slot);
    }

    /** The cells of a name without labels: one for each group. */
    public List<Slot> cellsOf(String name) {
        return parts.symbols().named().getOrDefault(name, List.of());
    }

    /** The total of a name's cells in one group; all of it if it does not run over that dimension. */
    public Expr totalIn(String name, Group group) {
        List<Slot> own = cellsIn(name, group);
        return own.isEmpty() ? column(name) : Algebra.sum(own);
    }

    /** The cells of a name, or of a partial total, in one group; none if it does not run over that dimension. */
    public List<Slot> cellsIn(String name, Group group) {
        Variable asked = variable(column(name));
        return cellsOf(asked.baseName()).stream()
                .filter(slot -> variable(slot).groups().size() > asked.groups().size()
                        && variable(slot).groups().containsAll(asked.groups()))
                .filter(slot -> variable(slot).groups().contains(group))
                .toList();
    }

    /** The cell called, for example, 'I' or 'I[20-24]'. The bare name of a stratified quantity is its total. */
    public Optional<Slot> find(String name) {
        return Optional.ofNullable(parts.symbols().columns().get(name))
                .or(() -> Optional.ofNullable(
                        parts.symbols().columns().get(name.replace("'", "").replaceAll(",\\s+", ","))));
    }

    /** As {@link #find}, but an unknown name is an error with a suggestion. */
    public Slot column(String name) {
        return find(name)
                .orElseThrow(() -> new SirException(
                        Code.UNKNOWN_NAME,
                        "nothing in this model is called '" + name + "'",
                        isOfTwoDimensions(name)
                                ? "its label is in two dimensions; define the total that you mean, as in here[place] = I[place]"
                                : Spelling.suggest(
                                        name,
                                        name.contains("[")
                                                ? parts.symbols().columns().keySet()
                                                : parts.symbols().named().keySet(),
                                        "it has")));
    }

    /** Whether a name such as {@code I[city]} has no column because it would fit two totals. */
    private boolean isOfTwoDimensions(String name) {
        String[] parts = name.split("[\\[\\]']+", 0);
        return parts.length == 2
                && cellsOf(parts[0]).stream()
                        .anyMatch(cell -> variable(cell).groups().stream()
                                        .filter(group -> group.label().equals(parts[1]))
                                        .count()
                                > 1);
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
        Deque<int[]> pending = new ArrayDeque<>();
        expressions.forEach(expr -> pending.push(cellsIn(expr)));
        while (!pending.isEmpty()) {
            for (int cell : pending.pop()) {
                if (!seen.get(cell)) {
                    seen.set(cell);
                    pending.push(readBy[cell]);
                }
            }
        }
        return seen;
    }

    private static int[] cellsIn(Expr expr) {
        List<Slot> slots = expr.find(Slot.class);
        int[] cells = new int[slots.size()];
        Arrays.setAll(cells, i -> slots.get(i).index());
        return cells;
    }

    /** The definitions that these expressions need, in order. */
    public List<Event.Assignment> needed(List<? extends Expr> expressions) {
        BitSet read = reads(expressions);
        return definitions().stream()
                .filter(line -> read.get(line.target().index()))
                .toList();
    }

    /** Whether any of these can change between two stops of the solver while the compartments stand still. */
    public boolean flowsWithTime(List<? extends Expr> expressions) {
        BitSet flowing = new BitSet();
        flowing.set(StateLayout.TIME);
        for (Event.Assignment line : needed(expressions)) {
            int cell = line.target().index();
            flowing.set(cell, Arrays.stream(readBy[cell]).anyMatch(flowing::get) && flows(line.value(), flowing));
        }
        return expressions.stream().anyMatch(expr -> flows(expr, flowing));
    }

    private boolean flows(Expr expr, BitSet flowing) {
        return expr instanceof Slot slot
                ? flowing.get(slot.index())
                : !dependence(expr).isSteady() && expr.parts().stream().anyMatch(part -> flows(part, flowing));
    }

    /**
     * Works out every definition in place, from the time, state and parameters in {@code cells}. One whose function
     * fails is NaN.
     */
    public void evaluate(double[] cells) {
        definitions().forEach(line -> cells[line.target().index()] = Evaluator.valueOrNaN(line.value(), cells));
    }

    /** The value from definitions already worked out. If it rests on a function that failed, that failure is thrown. */
    public double value(Expr expr, double[] cells) {
        return Evaluator.value(expr, slot -> {
            double known = cells[slot.index()];
            return Double.isNaN(known)
                    ? definition(slot).map(formula -> value(formula, cells)).orElse(known)
                    : known;
        });
    }
}
