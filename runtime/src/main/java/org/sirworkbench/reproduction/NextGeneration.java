package org.sirworkbench.reproduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.terms.Factor;
import org.sirworkbench.flat.terms.Monomial;
import org.sirworkbench.linear.PerronRoot;

/**
 * The matrices F and V of van den Driessche and Watmough (2002). Each term is differentiated by the one factor that
 * carries the infection, and the others, such as S/N, are held; so for SIR, Rt is R0 S/N. A long sum or a function of
 * the infected has a row of its own, which infection passes through at once; so a shared sum leaves the matrices
 * sparse.
 */
final class NextGeneration {
    /** Slopes are taken with this in each empty infected compartment, which is above any corner at 0. */
    static final double JUST_ABOVE = 1e-150;
    /** What is left of a term of second order. */
    private static final double NEGLIGIBLE = 1e-100;
    /** No true rate a head is this large; a root or a division by an empty population gives more. */
    private static final double STEEPEST = 1e12;

    final int[] infected;

    private final Transmission transmission;
    private final Network network;
    private final FlatModel valued;
    private final int[] nodeOf;
    private final Map<Factor, Integer> nodes = new LinkedHashMap<>();
    private final Map<List<Integer>, Integer> places = new LinkedHashMap<>();
    private final List<Entry> entries = new ArrayList<>();
    private final InfectedFunctions functions;

    /** The entries for losses that rise with the whole population, in which the immune would count too. */
    private final BitSet crowding = new BitSet();

    private final int[] rows;
    private final int[] columns;

    /**
     * @param vacant the compartment that it fills with susceptibles who have no equation, or -1
     * @param heads the compartment by whose size the slope is still to be divided, or -1
     */
    private record Entry(int place, Monomial slope, boolean isNew, int vacant, int heads) {
        Entry(int place, Monomial slope) {
            this(place, slope, false, -1, -1);
        }
    }

    /** @param valued the model whose formulas give the factors their values */
    NextGeneration(Transmission transmission, FlatModel valued) {
        this.valued = valued;
        this.transmission = transmission;
        network = transmission.network;
        infected = transmission.infected.stream().toArray();
        functions = new InfectedFunctions(transmission);
        nodeOf = new int[network.size];
        IntStream.range(0, infected.length).forEach(k -> nodeOf[infected[k]] = k);
        Set<Movement> vacant = Collections.newSetFromMap(new IdentityHashMap<>());
        transmission.vacancies.forEach(vacancy -> vacant.add(vacancy.gain()));
        network.movements.stream()
                .filter(movement -> transmission.isInfected(movement.from()) || transmission.isInfected(movement.to()))
                .forEach(movement -> add(movement, vacant.contains(movement)));
        rows = places.keySet().stream().mapToInt(place -> place.get(0)).toArray();
        columns = places.keySet().stream().mapToInt(place -> place.get(1)).toArray();
    }

    /** The cells, with the infected compartments just above empty. */
    double[] above(double[] given) {
        double[] cells = given.clone();
        for (int i : infected) {
            cells[StateLayout.cell(i)] = cells[StateLayout.cell(i)] == 0 ? JUST_ABOVE : cells[StateLayout.cell(i)];
        }
        return cells;
    }

    Matrices at(double[] given) {
        double[] cells = above(given);
        double[] worked = cells.clone();
        valued.evaluate(worked);
        double[] values = network.expansion.values(worked);
        return at(cells, values, values, compartment -> 1);
    }

    /**
     * @param values those of the factors
     * @param crowded the same, if the immune were counted among the susceptible
     * @param open the share of the susceptibles without an equation who can enter a compartment
     */
    Matrices at(double[] cells, double[] values, double[] crowded, IntToDoubleFunction open) {
        double[] f = new double[rows.length];
        double[] v = new double[rows.length];
        double[] gross = new double[rows.length];
        for (int k = 0; k < entries.size(); k++) {
            Entry entry = entries.get(k);
            double slope = entry.slope().value(crowding.get(k) ? crowded : values)
                    * (entry.vacant() < 0 ? 1 : open.applyAsDouble(entry.vacant()));
            slope /= entry.heads() < 0 ? 1 : cells[StateLayout.cell(entry.heads())];
            (entry.isNew() ? f : v)[entry.place()] += entry.isNew() ? slope : -slope;
            gross[entry.place()] += Math.abs(slope);
        }
        functions.subtractSlopes(cells, v);
        for (int k = 0; k < rows.length; k++) {
            double rounding = Math.max(NEGLIGIBLE, Monomial.ROUNDING * gross[k]);
            f[k] = Math.abs(f[k]) < rounding ? 0 : f[k];
            v[k] = Math.abs(v[k]) < rounding ? 0 : v[k];
            boolean ofRates = rows[k] < infected.length && columns[k] < infected.length;
            if (!(Math.abs(f[k]) + Math.abs(v[k]) < (ofRates ? STEEPEST : 1 / NEGLIGIBLE))) {
                throw new SirException(
                        Code.NO_R0,
                        "the reproduction number cannot be worked out: the rates have no finite slope where there is no infection",
                        "check that each population starts above 0, or give the state in the model, as in: diseaseFree S: 1000");
            }
        }
        return new Matrices(f, v);
    }

    /** F and V at one state. */
    final class Matrices {
        private final double[] f;
        private final double[] v;

        private Matrices(double[] f, double[] v) {
            this.f = f;
            this.v = v;
        }

        /** The spectral radius of F V⁻¹, which must be finite. */
        double radius() {
            double radius = anyRadius();
            if (Double.isInfinite(radius)) {
                throw new SirException(
                        Code.NO_R0,
                        "the reproduction number is infinite: the infection never ends, or multiplies outside its hosts",
                        "it is finite only if the infected recover or die, and what they shed decays");
            }
            return radius;
        }

        /** With no new infections in the compartments that fail a test. */
        Matrices among(IntPredicate reached) {
            double[] fewer = f.clone();
            Arrays.setAll(fewer, k -> rows[k] < infected.length && !reached.test(infected[rows[k]]) ? 0 : f[k]);
            return new Matrices(fewer, v);
        }

        double anyRadius() {
            for (int k = 0; k < rows.length; k++) {
                if (f[k] < 0 || (v[k] > 0 && rows[k] != columns[k])) {
                    throw new SirException(
                            Code.NO_R0,
                            "there is no reproduction number here: one infected compartment takes from another, or a rate of infection is negative",
                            "check the signs in the equations of the infected, and that no share is above 1");
                }
            }
            return PerronRoot.of(infected.length + nodes.size(), rows, columns, f, v);
        }

        /** (F - V) x for the infected compartments, and the sum of the sizes of each one's terms. */
        double[][] growth(double[] x) {
            double[] all = Arrays.copyOf(x, infected.length + nodes.size());
            double[][] result = new double[2][infected.length];
            // A sum's places come before those that read it.
            for (int k = 0; k < rows.length; k++) {
                if (rows[k] < infected.length) {
                    result[0][rows[k]] += (f[k] - v[k]) * all[columns[k]];
                    result[1][rows[k]] += (Math.abs(f[k]) + Math.abs(v[k])) * Math.abs(all[columns[k]]);
                } else if (rows[k] != columns[k]) {
                    all[rows[k]] -= v[k] * all[columns[k]];
                }
            }
            return result;
        }
    }

    private void add(Movement movement, boolean vacant) {
        Optional<Movement> corrected = transmission.corrected(movement);
        Optional<Factor> carrier =
                carrier(corrected.orElse(movement).shape(), corrected.isPresent() ? -1 : movement.from());
        if (carrier.isEmpty()) {
            return;
        }
        // A way out such as min(k*I, beds) is taken as a rate a head.
        boolean limited = transmission.isInfected(movement.from())
                && carrier.get().form == Factor.Form.OTHER
                && network.support.needs(carrier.get(), movement.from());
        int heads = limited ? movement.from() : -1;
        int column = limited ? nodeOf[heads] : node(carrier.get());
        boolean correction = corrected.isPresent();
        int first = entries.size();
        for (Monomial term : movement.terms()) {
            Monomial slope = limited ? term : term.without(carrier.get());
            if (transmission.isInfected(movement.from())) {
                entries.add(new Entry(place(nodeOf[movement.from()], column), slope.times(-1), correction, -1, heads));
            }
            if (transmission.isInfected(movement.to())) {
                boolean isNew = correction || transmission.isInfection(movement);
                int filled = vacant ? movement.to() : -1;
                entries.add(new Entry(place(nodeOf[movement.to()], column), slope, isNew, filled, heads));
            }
        }
        crowding.set(first, entries.size(), !correction && isCrowding(movement));
    }

    /** Whether it is the term c*I*S of a loss c*I*(S + I), which shows in there being a term c*I*I too. */
    private boolean isCrowding(Movement loss) {
        return transmission.isInfected(loss.from())
                && loss.shape().size() > 1
                && network.leaving(loss.from()).stream()
                        .filter(other -> other.shape().size() == loss.shape().size())
                        .filter(other -> other.shape().stream()
                                        .filter(factor -> factor.compartment() == loss.from())
                                        .count()
                                > 1)
                        .anyMatch(other -> other.rate().equals(loss.rate()));
    }

    /** The source if it is infected; else a factor that only the infected carry, before a total that includes them. */
    private Optional<Factor> carrier(List<Factor> shape, int source) {
        Support support = network.support;
        return shape.stream()
                .filter(transmission::carries)
                .min(Comparator.<Factor, Boolean>comparing(factor -> !support.needs(factor, source))
                        .thenComparing(
                                factor -> !support.carriers(factor).stream().allMatch(transmission.infectedKinds::get))
                        .thenComparing(factor -> factor.form));
    }

    private int node(Factor factor) {
        if (factor.compartment() >= 0) {
            return nodeOf[factor.compartment()];
        } else if (nodes.containsKey(factor)) {
            return nodes.get(factor);
        }
        int node = infected.length + nodes.size();
        nodes.put(factor, node);
        entries.add(new Entry(place(node, node), Monomial.of(-1)));
        if (factor.form == Factor.Form.SUM) {
            for (Monomial term : factor.inside) {
                carrier(term.shape(), -1)
                        .ifPresent(inner -> entries.add(new Entry(place(node, node(inner)), term.without(inner))));
            }
        } else {
            functions.add(factor.expr, compartment -> place(node, nodeOf[compartment]));
        }
        return node;
    }

    private int place(int row, int column) {
        return places.computeIfAbsent(List.of(row, column), key -> places.size());
    }
}
