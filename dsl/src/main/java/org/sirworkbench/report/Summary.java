package org.sirworkbench.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Outbreak;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.model.Equation;
import org.sirworkbench.ode.Peak;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.report.Statistic.Quantity;
import org.sirworkbench.time.TimeSpan;

/** What a run comes to, with how the model was read. A note says why any line is left out. */
public final class Summary {
    /** The label of the line that counts new infections. */
    public static final String INFECTIONS = "New infections";

    private static final int MOST_NAMES = 12;
    private static final int MOST_GROUPS = 200;
    /** A change by this share over the length of the run is too small to see. */
    private static final double SETTLED = 1e-3;
    /** Ten times that of measles. */
    private static final double IMPLAUSIBLE_R0 = 200;
    /** Two figures this close are one quantity, worked out in two ways. */
    private static final double SAME = 1e-6;

    private static final String NO_PEAK = "none";

    private final NamedRun shown;
    private final Simulation run;
    private final FlatModel flat;
    private final String unit;
    private final Optional<Outbreak> outbreak;
    private final List<Statistic> lines = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    /** For each reason, the lines that it leaves out. */
    private final Map<String, List<String>> omitted = new LinkedHashMap<>();

    public Summary(NamedRun shown) {
        this.shown = shown;
        run = shown.run();
        flat = shown.flat();
        unit = run.scenario().model().unit();
        outbreak = Outbreak.of(run);
        peaks();
        outbreak.ifPresent(this::size);
        run.scenario()
                .model()
                .compartments()
                .forEach(name -> lines.add(Statistic.number(Quantity.FINAL.of(name), "Final " + name, run.last(name))));
        double infections = value(Quantity.INFECTIONS);
        run.scenario().counted().stream()
                .filter(name -> !(Math.abs(infections - run.total(name)) <= SAME * infections))
                .forEach(
                        name -> lines.add(Statistic.number(Quantity.TOTAL.of(name), "Total " + name, run.total(name))));
        outbreak.ifPresent(this::thresholds);
        lines.addAll(derived(run.inputs()));
        outbreak.filter(Outbreak::isUnfinished).ifPresent(this::unfinished);
        outbreak.ifPresent(this::cautions);
        omitted.forEach(
                (reason, names) -> notes.add("Left out: " + String.join(", ", names) + ". " + sentence(reason)));
        if (outbreak.isEmpty() && !flat.dynamics().lags().isEmpty()) {
            notes.add(
                    "If a delay stands for a time spent in a compartment, write a flow with stay: exactly(…), which can be read as an epidemic.");
        }
        notes.add(reading(outbreak, Double.isNaN(value(Quantity.R0)) ? "" : stateOfR0()));
    }

    public List<Statistic> lines() {
        return List.copyOf(lines);
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** The summary and, for a stratified model, one more sheet for each dimension. */
    public static List<Sheet> sheets(NamedRun shown) {
        return shown.ensemble().isPresent() ? List.of(ChanceSummary.of(shown)) : new Summary(shown).sheets();
    }

    private List<Sheet> sheets() {
        TimeSpan time = run.inputs().time();
        String title =
                shown.name() + ", " + unit + " " + Rounding.number(time.from()) + " to " + Rounding.number(time.to());
        List<String> said = new ArrayList<>(notes);
        List<Sheet> sheets = new ArrayList<>();
        run.scenario().model().strata().forEach((dimension, labels) -> {
            if (labels.size() <= MOST_GROUPS) {
                GroupSummary.of(shown, outbreak, dimension, labels).ifPresent(sheets::add);
            } else {
                said.add("Left out: the table by " + dimension + ". It has more than " + MOST_GROUPS + " groups.");
            }
        });
        sheets.add(0, Statistic.sheet(title, lines, said));
        return sheets;
    }

    /** The few figures that belong under a chart. The summary says why any of them is missing. */
    public static List<Statistic> headline(NamedRun shown) {
        Simulation run = shown.run();
        List<Statistic> lines = new ArrayList<>();
        Outbreak.of(run).ifPresent(outbreak -> {
            attempt(() -> lines.add(Statistic.number(Quantity.R0.of(), "R0", run.r0())));
            String how = shown.ensemble().isPresent() ? " by the equations" : "";
            lines.addAll(peak(run, outbreak.headline(), how, "Time of peak" + how));
            attempt(() ->
                    lines.add(Statistic.share(Quantity.HERD_THRESHOLD.of(), "Herd threshold", run.herdThreshold())));
            shown.ensemble()
                    .filter(runs -> !runs.isDyingOutSlow())
                    .ifPresent(runs -> lines.add(Statistic.share(
                            Quantity.DYING_OUT.of(),
                            "Die out early, of " + runs.chance().runs() + " runs",
                            runs.chanceOfDyingOut())));
        });
        return lines;
    }

    /** The definitions that depend on parameters alone, before any intervention. */
    public static List<Statistic> derived(Inputs inputs) {
        FlatModel flat = inputs.flat();
        double[] values = inputs.started();
        values[flat.acting().index()] = 0;
        flat.evaluate(values);
        return inputs.scenario().model().definitions().stream()
                .map(Equation::name)
                .distinct()
                .filter(name -> flat.cellsOf(name).size() == 1
                        && flat.dependence(flat.own(flat.column(name))).isSteady()
                        && !followsTime(flat, name))
                .map(name -> Statistic.number(
                        Quantity.DERIVED.of(name),
                        Parameters.labelled(name, inputs.scenario()),
                        values[flat.column(name).index()]))
                .toList();
    }

    private static boolean followsTime(FlatModel flat, String name) {
        return flat.variable(flat.own(flat.column(name)))
                .formula()
                .find(Slot.class)
                .contains(FlatModel.TIME);
    }

    /** A curve that rises and ends at its highest has not peaked, wherever rounding puts the top of its plateau. */
    static boolean isPeak(Peak highest, double last, Simulation run) {
        return highest.time() == run.inputs().time().from() || highest.value() - last > SAME * Math.abs(last);
    }

    private static List<Statistic> peak(Simulation run, String name, String how, String timeLabel) {
        Peak peak = run.peak(name);
        Statistic height = Statistic.number(Quantity.PEAK.of(name), "Peak " + name + how, peak.value());
        Statistic time = Statistic.time(
                Quantity.PEAK_TIME.of(name, run.scenario().model().unit()), timeLabel, peak.time(), run.scenario());
        return isPeak(peak, run.last(name), run)
                ? List.of(height, time)
                : List.of(height.saying(NO_PEAK), time.saying(NO_PEAK));
    }

    private void peaks() {
        List<String> names =
                outbreak.map(Outbreak::infected).orElse(run.scenario().model().compartments());
        List<String> first = names.stream().limit(MOST_NAMES).toList();
        first.forEach(name -> lines.addAll(peak(run, name, "", "Time of peak " + name)));
        List<String> rising = first.stream()
                .filter(name -> !isPeak(run.peak(name), run.last(name), run))
                .toList();
        if (!rising.isEmpty()) {
            notes.add(
                    String.join(", ", rising) + (rising.size() == 1 ? " has no peak: it is" : " have no peak: they are")
                            + " highest at the end of the run.");
        }
        if (names.size() > MOST_NAMES) {
            omit(
                    "the peaks after the first " + MOST_NAMES,
                    "ask for one by name, as in peak('" + names.get(MOST_NAMES) + "')");
        }
    }

    private void size(Outbreak known) {
        double population = known.population(groups -> true);
        if (population > 0) {
            lines.add(Statistic.number(
                    Quantity.DURATION.of(known.headline(), unit),
                    "Duration with " + known.headline() + " at 0.1% or more (" + unit + ")",
                    known.duration()));
        }
        attempt(() -> cases(known, population)).ifPresent(reason -> omit("new infections, attack rate", reason));
        if (!(population > 0)) {
            omit("duration, attack rate", "the equations do not show how many hosts there are");
        }
    }

    private void cases(Outbreak known, double population) {
        lines.add(Statistic.number(Quantity.INFECTIONS.of(), INFECTIONS, known.infections(groups -> true)));
        Map<String, Double> apart = known.infectionsByPopulation();
        if (apart.size() > 1) {
            apart.forEach((name, count) -> lines.add(Statistic.number(
                    Quantity.INFECTIONS.of(name), INFECTIONS + " in the population of " + name, count)));
        }
        double cases = known.cases(groups -> true);
        double atRisk = population - known.immuneAtStart();
        if (!known.immuneCompartments().isEmpty()) {
            notes.add("Those who start in " + String.join(", ", known.immuneCompartments())
                    + " are taken as immune, and not as cases.");
        }
        if (population > 0 && known.repeats()) {
            lines.add(
                    Statistic.number(Quantity.INFECTIONS_PER_PERSON.of(), "Infections per person", cases / population));
            notes.add("Infections per person are all cases over the " + Rounding.number(population)
                    + " hosts at the start.");
        } else if (population > 0) {
            lines.add(Statistic.share(Quantity.ATTACK_RATE.of(), "Attack rate", cases / population));
            if (known.hasNewcomers()) {
                notes.add("The attack rate is all cases, among the newborn too, as a share of the hosts at the start.");
            }
            if (atRisk > 0 && atRisk < population) {
                lines.add(Statistic.share(
                        Quantity.ATTACK_RATE_AT_RISK.of(),
                        "Attack rate among those not immune at the start",
                        cases / atRisk));
            }
        }
    }

    private void thresholds(Outbreak known) {
        add("R0", () -> Statistic.number(Quantity.R0.of(), "R0", run.r0()));
        if (run.inputs().reading().reproduction().immunises()) {
            add("Rc", () -> Statistic.number(Quantity.RC.of(), "Rc, at the steady state with vaccination", run.rc()));
        }
        double from = run.inputs().time().from();
        add("Rt", () -> Statistic.number(Quantity.RT_AT_START.of(), "Rt at the start", run.rt(from)));
        add(
                "whether an epidemic occurs",
                () -> Statistic.answer(Quantity.EPIDEMIC.of(), "An epidemic occurs from this start", known.grows()));
        add(
                "herd threshold",
                () -> Statistic.share(Quantity.HERD_THRESHOLD.of(), "Herd immunity threshold", run.herdThreshold()));
        if (known.isRenewed()) {
            add(
                    "period of cycles",
                    () -> Statistic.number(
                            Quantity.PERIOD.of(unit),
                            "Period of cycles near equilibrium (" + unit + ")",
                            endemicPeriod()));
        }
    }

    private double endemicPeriod() {
        if (IntStream.range(0, flat.compartments().size())
                        .mapToObj(flat::whole)
                        .distinct()
                        .count()
                > MOST_NAMES) {
            throw new SirException(
                    Code.NO_EQUILIBRIUM, "it is slow to find for a large model, so ask for equilibrium.period", "");
        } else if (!run.equilibrium().isEndemic()) {
            throw new SirException(Code.NO_EQUILIBRIUM, "the model has no endemic equilibrium", "");
        }
        return run.equilibrium().period();
    }

    private void cautions(Outbreak known) {
        if (value(Quantity.R0) > IMPLAUSIBLE_R0) {
            notes.add(
                    "R0 is far above that of any human infection. A model without /N in its transmission expects shares of the population, or a much smaller rate.");
        }
        if (!known.isSeeded() && value(Quantity.INFECTIONS) == 0) {
            notes.add("Nobody is infected at the start, so nothing spreads. Give " + known.headline()
                    + " a starting value.");
        } else if (value(Quantity.R0) <= 1 && value(Quantity.EPIDEMIC) == 1) {
            notes.add(
                    "R0 is not above 1, yet the infection grows: this run has other susceptibles or rates than R0 is taken at.");
        } else if (value(Quantity.R0) > 1 && value(Quantity.EPIDEMIC) == 0) {
            notes.add(
                    "R0 is above 1, yet the infection does not grow: this run has other susceptibles or rates than R0 is taken at.");
        } else if (value(Quantity.R0) <= 1 && known.isUnfinished() && isSettled(known)) {
            notes.add(
                    "R0 is not above 1, yet the infection lasts: R0 tells only whether a few cases would grow, without imports or interventions.");
        } else if (value(Quantity.EPIDEMIC) == 0 && value(Quantity.INFECTIONS) > 0) {
            notes.add(
                    "The infection does not grow by itself: its cases come of those infected at the start or brought in.");
        }
    }

    /** How the model was read, with more that the caller has to say of it. */
    static String reading(Optional<Outbreak> outbreak, String more) {
        return outbreak.map(known -> "Infected: " + String.join(", ", known.infected()) + ". Hosts: "
                        + String.join(", ", known.hosts()) + "." + more + " To change these: infected, hosts"
                        + (more.isEmpty() ? "." : ", diseaseFree."))
                .orElse("No infection was found in this model, so it has no cases or reproduction number.");
    }

    private String stateOfR0() {
        String state = run.stateOfR0().entrySet().stream()
                .map(entry -> entry.getKey() + " = " + Rounding.number(entry.getValue()))
                .collect(Collectors.joining(", "));
        return " R0 is taken "
                + (run.scenario().model().diseaseFree().isEmpty() ? "with nobody immune" : "as the model says")
                + (state.isEmpty() ? "." : ", at " + state + ".");
    }

    private boolean isSettled(Outbreak known) {
        TimeSpan time = run.inputs().time();
        return Math.abs(known.growthAtEnd()) * (time.to() - time.from()) < SETTLED;
    }

    private void unfinished(Outbreak known) {
        String state = known.headline() + " is " + Rounding.number(run.last(known.headline()));
        notes.add(
                isSettled(known)
                        ? "The infection has settled at an endemic level: " + state
                                + ". Duration and totals cover this run only."
                        : "The run ended before the " + (value(Quantity.EPIDEMIC) == 0 ? "infection" : "epidemic")
                                + " did: " + state + " and "
                                + (known.growthAtEnd() > 0 ? "rising" : "falling")
                                + ". Peak, duration and totals cover this run only.");
    }

    /** NaN for a line that is left out. */
    private double value(Quantity kind) {
        return Statistic.find(lines, kind.of()).map(Statistic::value).orElse(Double.NaN);
    }

    private void add(String name, Supplier<Statistic> statistic) {
        attempt(() -> lines.add(statistic.get())).ifPresent(reason -> omit(name, reason));
    }

    private void omit(String name, String reason) {
        omitted.computeIfAbsent(reason, key -> new ArrayList<>()).add(name);
    }

    /** The reason why something could not be done, if it could not. */
    static Optional<String> attempt(Runnable work) {
        try {
            work.run();
            return Optional.empty();
        } catch (SirException refusal) {
            return Optional.of(refusal.diagnostics().get(0).message());
        }
    }

    static String sentence(String reason) {
        return Character.toUpperCase(reason.charAt(0)) + reason.substring(1) + ".";
    }
}
