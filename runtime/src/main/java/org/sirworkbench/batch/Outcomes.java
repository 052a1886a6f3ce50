package org.sirworkbench.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.model.ScenarioBuilder;
import org.sirworkbench.stats.RunningSummary;

/** The outcomes of a batch, checked against its scenario. Threads may share them. */
public final class Outcomes {
    /** For the slope of a formula in one of its aggregates. */
    private static final double NUDGE = 1e-6;

    /** A share that no run departs from is still in doubt, by about this many runs (the rule of three). */
    private static final double UNSEEN_RUNS = 1.8;

    private final List<Outcome> all;
    private final List<Measure> measures;
    private final List<Aggregate> aggregates;

    /** The scenario with a parameter for each measure and aggregate. */
    private final Inputs formulas;

    private final int[][] varied;
    private final int[] measureCells;
    private final int[] aggregateCells;

    /** That of each outcome, and then of each aggregate's argument. */
    private final List<Expr> values = new ArrayList<>();

    private final boolean needsStart;

    /**
     * An outcome at one point. A run that has not died out counts as doing so just after its end.
     *
     * @param error the standard error of an aggregate; else 0
     * @param censored whether the value would differ if such runs went on for ever
     */
    public record Appraisal(double value, double error, boolean censored) {}

    /** @param names those that differ between the runs */
    public Outcomes(Inputs base, List<String> names, List<Outcome> all) {
        this.all = List.copyOf(all);
        measures = all.stream()
                .flatMap(outcome -> outcome.measures().stream())
                .distinct()
                .toList();
        aggregates = all.stream()
                .flatMap(outcome -> outcome.aggregates().stream())
                .distinct()
                .toList();
        all.forEach(outcome -> check(outcome, base));
        List<String> taken = Stream.concat(
                        measures.stream().map(Measure::name),
                        aggregates.stream().map(Aggregate::name))
                .toList();
        ScenarioBuilder builder = base.scenario().derive();
        Stream.concat(all.stream().map(Outcome::value), aggregates.stream().map(Aggregate::of))
                .forEach(value -> builder.watch(renamed(value, taken), Map.of()));
        IntStream.range(0, taken.size()).forEach(k -> builder.param(parameter(k), 1));
        formulas = all.isEmpty() ? base : Inputs.of(builder.build());
        FlatModel flat = formulas.flat();
        varied = names.stream().map(formulas::cellsSetBy).toArray(int[][]::new);
        int[] cells = IntStream.range(0, taken.size())
                .map(k -> flat.firstCell(parameter(k)).index())
                .toArray();
        measureCells = Arrays.copyOf(cells, measures.size());
        aggregateCells = Arrays.copyOfRange(cells, measures.size(), cells.length);
        Map<Slot, Slot> starts = starts(names);
        flat.watched().stream()
                .skip(base.flat().watched().size())
                .map(value -> inlined(value, starts))
                .forEach(values::add);
        all.forEach(this::requireSteady);
        needsStart = values.stream()
                .flatMap(value -> value.find(Slot.class).stream())
                .anyMatch(slot -> flat.variable(slot).kind() == Variable.Kind.START);
    }

    public List<Outcome> all() {
        return all;
    }

    /** All that the outcomes read, each once. */
    public List<Measure> measures() {
        return measures;
    }

    /** Throws if an outcome's measures cannot be taken from these runs. */
    public static void check(Outcome outcome, Inputs base) {
        boolean random = base.scenario().chance().isPresent();
        outcome.measures().forEach(random ? measure -> measure.checkNames(base) : measure -> measure.check(base));
        if (outcome.isAggregate() && (!random || outcome.isOfOneRun())) {
            throw new SirException(
                    Code.SWEEP,
                    outcome.at(),
                    random
                            ? "this mixes a measure of one run with a figure of all the runs"
                            : outcome.aggregates().get(0).name()
                                    + " is taken over stochastic runs, and this scenario has no chance in it",
                    random
                            ? "put each measure inside mean(…), quantile(…, 0.9) or probability(…)"
                            : "add to the scenario: stochastic runs: 1000, seed: 1");
        }
    }

    /** Works the outcomes out from some runs, on one thread. */
    public Appraiser reader(Measurements runs) {
        return new Appraiser(runs);
    }

    private static String parameter(int position) {
        return "measure " + position;
    }

    private static Expr renamed(Expr expr, List<String> taken) {
        return expr instanceof Expr.Name name && taken.contains(name.name())
                ? name.renamed(parameter(taken.indexOf(name.name())))
                : expr.map(part -> renamed(part, taken));
    }

    /** For each cell of a compartment whose starting value is varied in some group, the cell of that value. */
    private Map<Slot, Slot> starts(List<String> names) {
        FlatModel flat = formulas.flat();
        Map<Slot, Slot> starts = new HashMap<>();
        for (String name : names) {
            for (Slot cell : flat.cellsOf(name.split("\\[", -1)[0])) {
                flat.compartmentsIn(cell).stream()
                        .findFirst()
                        .ifPresent(
                                first -> starts.put(cell, flat.start().given().get(first)));
            }
        }
        return starts;
    }

    /** In terms of those starting values, and of parameters before any intervention. */
    private Expr inlined(Expr expr, Map<Slot, Slot> starts) {
        if (!(expr instanceof Slot slot)) {
            return expr.map(part -> inlined(part, starts));
        } else if (starts.containsKey(slot)) {
            return starts.get(slot);
        }
        Slot own = formulas.flat().own(slot);
        return formulas.flat()
                .definition(own)
                .map(formula -> inlined(formula, starts))
                .orElse(own);
    }

    private void requireSteady(Outcome outcome) {
        Stream.concat(
                        Stream.of(values.get(all.indexOf(outcome))),
                        outcome.aggregates().stream().map(this::argument))
                .filter(value -> formulas.flat().dependence(value) != Dependence.CONSTANT)
                .forEach(value -> {
                    throw new SirException(
                            Code.SWEEP,
                            outcome.at(),
                            "this must be one number for a run, but it changes during the run",
                            "use parameters and measures, such as peak('I'), last('R'), value('I', 30) or total('infections')");
                });
    }

    private Expr argument(Aggregate aggregate) {
        return values.get(all.size() + aggregates.indexOf(aggregate));
    }

    /** Works the outcomes out from some runs. */
    public final class Appraiser {
        private final Measurements runs;
        private final double[] cells = formulas.cells();
        private final double afterEnd;
        private final boolean canCensor =
                measures.stream().anyMatch(measure -> measure.kind() == Measure.Type.EXTINCTION_TIME);

        private Appraiser(Measurements runs) {
            this.runs = runs;
            afterEnd = Math.nextUp(runs.base.time().to());
        }

        /** Every outcome. */
        public List<Appraisal> readAll(int first, int count) {
            return IntStream.range(0, all.size())
                    .mapToObj(outcome -> read(outcome, first, count))
                    .toList();
        }

        /** An outcome of one run or, if it is an aggregate, of the runs from that one on. NaN if any failed. */
        public Appraisal read(int outcome, int first, int count) {
            if (runs.fault(first, first + (all.get(outcome).isAggregate() ? count : 1))
                    .isPresent()) {
                return new Appraisal(Double.NaN, Double.NaN, false);
            }
            try {
                Appraisal reading = read(outcome, first, count, afterEnd);
                boolean censored = canCensor
                        && !Double.isNaN(reading.value())
                        && read(outcome, first, count, Double.POSITIVE_INFINITY).value() != reading.value();
                return new Appraisal(reading.value(), reading.error(), censored);
            } catch (SirException fault) {
                runs.faults.add(first, fault);
                return new Appraisal(Double.NaN, Double.NaN, false);
            }
        }

        /** The standard error is by the delta method. */
        private Appraisal read(int outcome, int first, int count, double never) {
            List<Aggregate> own = all.get(outcome).aggregates();
            double[][] samples = new double[own.size()][count];
            for (int k = 0; k < samples.length; k++) {
                Expr argument = argument(own.get(k));
                Arrays.setAll(samples[k], run -> Evaluator.value(argument, load(first + run, never)));
                cells[cell(own.get(k))] = own.get(k).value(samples[k]);
            }
            Expr formula = values.get(outcome);
            double value = Evaluator.value(formula, load(first, never));
            if (own.isEmpty()) {
                return new Appraisal(value, 0, false);
            }
            double[] influences = new double[count];
            double unseen = 0;
            for (int k = 0; k < samples.length; k++) {
                int cell = cell(own.get(k));
                double estimate = cells[cell];
                double nudge = NUDGE * (estimate == 0 ? 1 : estimate);
                cells[cell] += nudge;
                double slope = (Evaluator.value(formula, cells) - value) / nudge;
                cells[cell] = estimate;
                double[] its = own.get(k).influences(samples[k], estimate);
                Arrays.setAll(influences, run -> influences[run] + slope * its[run]);
                if (own.get(k).kind() == Aggregate.Reduction.PROBABILITY) {
                    unseen = Math.max(unseen, Math.abs(slope) * UNSEEN_RUNS / count);
                }
            }
            return new Appraisal(
                    value, Math.max(unseen, RunningSummary.of(influences).sd() / Math.sqrt(count)), false);
        }

        private int cell(Aggregate aggregate) {
            return aggregateCells[aggregates.indexOf(aggregate)];
        }

        private double[] load(int run, double never) {
            for (int i = 0; i < varied.length; i++) {
                for (int cell : varied[i]) {
                    cells[cell] = runs.design.values()[i][run];
                }
            }
            for (int m = 0; m < measureCells.length; m++) {
                double value = runs.values[m][run];
                cells[measureCells[m]] =
                        measures.get(m).kind() == Measure.Type.EXTINCTION_TIME ? Math.min(value, never) : value;
            }
            return needsStart ? formulas.flat().started(cells) : cells;
        }
    }
}
