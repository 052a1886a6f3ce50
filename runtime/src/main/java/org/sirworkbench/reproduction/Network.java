package org.sirworkbench.reproduction;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.terms.Expansion;
import org.sirworkbench.flat.terms.Factor;
import org.sirworkbench.flat.terms.Factor.Form;
import org.sirworkbench.flat.terms.Monomial;

/**
 * A model's equations as movements that add up to them exactly. Unlike the flows of a stochastic run, these need not be
 * positive or stop at an empty source, so every model has them.
 */
final class Network {
    /** A long sum that stands alone is opened unless that would make more terms than this, over all its uses. */
    private static final int MOST_OPENED = 20_000;

    private static final int EQUATIONS = -1;
    private static final int ONE_ENDED = -2;

    final CompiledModel compiled;
    final FlatModel flat;
    final Expansion expansion;
    final Support support;
    final int size;
    final List<Movement> movements = new ArrayList<>();

    private final Set<Monomial> rebates = new HashSet<>();
    private final BitSet read;
    private final BitSet losing = new BitSet();
    private final List<List<Movement>> leaving;
    private final List<List<Movement>> entering;

    /** Terms that may pay for each other: those of one shape in one flow, or in the equations. */
    private record Ledger(int origin, List<Factor> shape) {}

    private record Contribution(int origin, List<Transition.Part> changes, List<Monomial> terms) {}

    Network(CompiledModel compiled) {
        this.compiled = compiled;
        flat = compiled.flat();
        size = flat.compartments().size();
        expansion = new Expansion(flat);
        support = new Support(flat, expansion.start);
        read = flat.reads(flat.derivatives());
        List<Contribution> lines = lines();
        double[] values = expansion.values(expansion.start);
        settle(ledgers(lines), values);
        turnCorrections(values);
        separateFeeders();
        leaving = byEnd(Movement::from);
        entering = byEnd(Movement::to);
    }

    List<Movement> leaving(int compartment) {
        return leaving.get(compartment);
    }

    List<Movement> entering(int compartment) {
        return entering.get(compartment);
    }

    /** Whether any equation reads a compartment. */
    boolean isRead(int compartment) {
        return read.get(StateLayout.cell(compartment));
    }

    /** Whether a gain was written as making a loss less, as r in {@code -(a - r)*I}. */
    boolean isRebate(Movement gain) {
        return rebates.containsAll(gain.terms());
    }

    double start(int compartment) {
        return expansion.start[StateLayout.cell(compartment)];
    }

    /** The factors of a movement that speed it up and are not its source. */
    List<Factor> drivers(Movement movement) {
        return movement.shape().stream()
                .filter(factor -> !drivingKinds(movement, factor).isEmpty())
                .distinct()
                .toList();
    }

    BitSet drivingKinds(Movement movement, Factor factor) {
        BitSet kinds = (BitSet) support.carriers(factor).clone();
        int source = support.kind(movement.from());
        if (source >= 0 && kinds.get(source)) {
            // With the source among its carriers it is either the whole rate, or a total such as sqrt(N).
            kinds.clear(source);
            return support.needs(factor, movement.from()) ? kinds : new BitSet();
        }
        return kinds;
    }

    /** The rates a head at which a compartment's members leave for nowhere that matters, or are replaced by births. */
    List<Monomial> deathRates(int compartment) {
        return leaving(compartment).stream()
                .filter(movement -> movement.isPerHead()
                        && (movement.to() == Movement.OUTSIDE
                                || movement.to() == compartment
                                || !isRead(movement.to())))
                .flatMap(movement -> movement.funds().stream())
                .toList();
    }

    /** The compartments that a sum of terms counts, through any long sums in it. */
    static IntStream counted(List<Monomial> terms) {
        return terms.stream()
                .flatMap(term -> term.shape().stream())
                .flatMapToInt(
                        factor -> factor.form == Form.SUM ? counted(factor.inside) : IntStream.of(factor.compartment()))
                .filter(compartment -> compartment >= 0);
    }

    private List<Contribution> lines() {
        List<Contribution> lines = new ArrayList<>();
        for (Transition flow : flat.writtenFlows()) {
            boolean oneEnded = flow.sources().isEmpty() || flow.targets().isEmpty();
            lines.add(new Contribution(
                    oneEnded ? ONE_ENDED : lines.size(), flow.changes(), expansion.terms(flow.rate())));
        }
        for (int i = 0; i < size; i++) {
            if (!flat.hasFlows(i)) {
                List<Monomial> terms = expansion.terms(flat.derivatives().get(i));
                lines.add(new Contribution(EQUATIONS, List.of(new Transition.Part(i, 1)), terms));
            }
        }
        return lines;
    }

    private Map<Ledger, Map<Integer, List<Monomial>>> ledgers(List<Contribution> lines) {
        Map<Factor, Integer> uses = new HashMap<>();
        lines.stream()
                .flatMap(line -> line.terms().stream())
                .filter(term -> term.shape().size() == 1)
                .forEach(term -> uses.merge(term.shape().get(0), 1, Integer::sum));
        Map<Ledger, Map<Integer, List<Monomial>>> ledgers = new LinkedHashMap<>();
        for (Contribution line : lines) {
            for (Transition.Part change : line.changes()) {
                line.terms().stream()
                        .flatMap(term -> opened(term, line.origin() < 0 ? change.compartment() : -1, uses))
                        .forEach(term -> ledgers.computeIfAbsent(
                                        new Ledger(line.origin(), term.shape()), key -> new TreeMap<>())
                                .computeIfAbsent(change.compartment(), key -> new ArrayList<>())
                                .add(term.times(change.count())));
            }
        }
        ledgers.forEach((ledger, terms) -> terms.forEach((compartment, own) -> {
            if (own.stream().anyMatch(term -> !term.isPositive())) {
                losing.set(compartment);
            }
        }));
        return ledgers;
    }

    /** Opens a bracket that stands alone, as in mu*(N - S), and the rate a head of a compartment's own equation. */
    private Stream<Monomial> opened(Monomial term, int own, Map<Factor, Integer> uses) {
        if (term.shape().size() != 1) {
            return Stream.of(term);
        }
        Factor only = term.shape().get(0);
        int times = uses.getOrDefault(only, 1);
        Optional<Factor> bracket = own >= 0 && only.compartment() == own
                ? term.rate().stream()
                        .filter(factor -> factor.form == Form.DIFFERENCE)
                        .findFirst()
                : Optional.of(only)
                        .filter(factor -> factor.form == Form.REMAINDER
                                || (factor.form == Form.SUM
                                        && (times <= 2 || (long) times * factor.inside.size() <= MOST_OPENED)));
        bracket.filter(factor -> factor.form == Form.DIFFERENCE && !term.isPositive())
                .ifPresent(factor -> rebates.addAll(Expansion.product(List.of(term.without(factor)), factor.inside)));
        return bracket.map(factor -> Expansion.product(List.of(term.without(factor)), factor.inside).stream()
                        .flatMap(part -> opened(part, own, uses)))
                .orElseGet(() -> Stream.of(term));
    }

    private void settle(Map<Ledger, Map<Integer, List<Monomial>>> ledgers, double[] values) {
        // A tally copies the term of a real compartment, which is the one that is read, loses or starts filled.
        Comparator<Integer> fullest =
                Comparator.<Integer>comparingDouble(i -> -start(i)).thenComparing(this::name);
        Comparator<Integer> targets = Comparator.<Integer, Boolean>comparing(i -> !losing.get(i))
                .thenComparing(i -> !isRead(i))
                .thenComparing(fullest);
        Map<Ledger, Balance> rivals = new LinkedHashMap<>();
        ledgers.forEach((ledger, terms) -> {
            Balance balance = new Balance(terms, support, values);
            if (balance.hasRivalSources()) {
                rivals.put(ledger, balance);
            } else {
                movements.addAll(balance.settle(fullest, targets, ledger.origin() == EQUATIONS));
            }
        });
        // Where a cell and a virion are both used up, the one that moves on is the one that is not shed by others.
        BitSet shed = new BitSet();
        BitSet supplied = new BitSet();
        for (Movement movement : movements) {
            if (movement.to() != Movement.OUTSIDE && movement.isForward()) {
                boolean made = (movement.from() == Movement.OUTSIDE || movement.partial())
                        && !movement.shape().isEmpty()
                        && !support.needs(movement.shape(), movement.to());
                (made ? shed : supplied).set(movement.to());
            }
        }
        Comparator<Integer> sources = Comparator.<Integer, Boolean>comparing(shed::get)
                .thenComparing(i -> !supplied.get(i))
                .thenComparing(fullest);
        rivals.forEach(
                (ledger, balance) -> movements.addAll(balance.settle(sources, targets, ledger.origin() == EQUATIONS)));
    }

    /** In {@code b*S*I - b*k*S*I*I} the second term does not take people back from I to S: it makes the first less. */
    private void turnCorrections(double[] values) {
        Map<List<Integer>, List<Movement>> contacts = movements.stream()
                .filter(movement -> movement.isTransfer() && !drivers(movement).isEmpty())
                .collect(Collectors.groupingBy(movement -> List.of(movement.from(), movement.to())));
        movements.replaceAll(movement -> {
            List<Movement> opposite = contacts.getOrDefault(List.of(movement.to(), movement.from()), List.of());
            boolean correction = opposite.stream()
                    .anyMatch(main -> Monomial.quotient(movement.shape(), main.shape())
                            .filter(more -> !more.isEmpty() || isLess(movement, opposite, contacts, values))
                            .isPresent());
            return correction ? movement.reversed() : movement;
        });
    }

    /**
     * Immune cells and predators multiply on the infected and die by themselves. If the two rates are equal that looks
     * like a move, but nobody else enters or leaves them.
     */
    private void separateFeeders() {
        BitSet caught = new BitSet();
        BitSet dying = new BitSet();
        movements.stream()
                .filter(move -> move.isTransfer() && !drivers(move).isEmpty())
                .forEach(move -> caught.set(move.to()));
        movements.stream()
                .filter(move -> move.isPerHead() && move.to() == Movement.OUTSIDE)
                .forEach(move -> dying.set(move.from()));
        Predicate<Movement> feeds = move -> move.isTransfer()
                && caught.get(move.from())
                && dying.get(move.to())
                && !flat.hasFlows(move.to())
                && support.needs(move.shape(), move.to());
        BitSet tied = new BitSet();
        movements.stream().filter(Movement::isTransfer).forEach(move -> {
            tied.set(move.from());
            tied.set(move.to(), tied.get(move.to()) || !feeds.test(move));
        });
        for (int k = movements.size() - 1; k >= 0; k--) {
            Movement move = movements.get(k);
            if (feeds.test(move) && !tied.get(move.to())) {
                movements.set(k, move.between(move.from(), Movement.OUTSIDE));
                movements.add(Movement.of(Movement.OUTSIDE, move.to(), move.terms()));
            }
        }
    }

    private static boolean isLess(
            Movement movement, List<Movement> opposite, Map<List<Integer>, List<Movement>> contacts, double[] values) {
        List<Monomial> net = Stream.concat(
                        opposite.stream().map(Movement::reversed),
                        contacts.getOrDefault(List.of(movement.from(), movement.to()), List.of(movement)).stream())
                .filter(other -> other.shape().equals(movement.shape()))
                .flatMap(other -> other.terms().stream())
                .toList();
        double size = net.stream().mapToDouble(term -> term.coefficient(values)).sum();
        return (size == 0 ? Monomial.generic(net) : size) < 0;
    }

    private String name(int compartment) {
        return flat.compartment(compartment).name();
    }

    private List<List<Movement>> byEnd(Function<Movement, Integer> end) {
        List<List<Movement>> lists =
                Stream.<List<Movement>>generate(ArrayList::new).limit(size).toList();
        movements.stream()
                .filter(movement -> end.apply(movement) != Movement.OUTSIDE)
                .forEach(movement -> lists.get(end.apply(movement)).add(movement));
        return lists;
    }
}
