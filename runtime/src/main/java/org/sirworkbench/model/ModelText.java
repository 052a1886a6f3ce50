package org.sirworkbench.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Index;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.settings.SolverMethod;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.time.TimeSpan;

/** Writes models and scenarios as script text that reads back the same. */
public final class ModelText {
    private static final int LINE_WIDTH = 90;

    private final StringBuilder text = new StringBuilder();

    private ModelText() {}

    public static String of(Model model) {
        ModelText out = new ModelText();
        model.strata().forEach((dimension, labels) -> {
            String list = labels.stream().map(Printer::quote).toList().toString();
            out.line("strata " + dimension + ": " + (model.rings().contains(dimension) ? "ring(" + list + ")" : list));
        });
        out.equations(model);
        out.settings("params", model.defaults().values());
        Map<String, Equation> initial = new LinkedHashMap<>(model.initial());
        // Listing a lower-case compartment is what makes its d… line a derivative.
        model.derivatives().stream()
                .filter(line -> !Character.isUpperCase(line.name().charAt(0))
                        && !model.names().read.containsKey(line.name()))
                .forEach(line -> initial.putIfAbsent(line.name(), new Equation(line.target(), Num.ZERO)));
        out.settings("initial", initial.values());
        out.names("infected", model.infected());
        out.names("hosts", model.hosts());
        out.names("continuous", model.continuous());
        out.names("output", model.outputs());
        out.settings("unforced", model.unforced().values());
        out.settings("diseaseFree", model.diseaseFree().values());
        out.line("unit " + Printer.quote(model.unit()));
        model.time().ifPresent(out::time);
        model.written().labels.values().forEach(out::label);
        model.sliders().values().forEach(out::slider);
        return out.block("model", model.name());
    }

    /** The scenario's own block. It runs after the text of its model. */
    public static String of(Scenario scenario) {
        ModelText out = new ModelText();
        out.settings(
                "params",
                scenario.params().values().stream()
                        .filter(setting -> scenario.settings().params.containsKey(setting.name())
                                || !setting.value().find(Expr.Day.class).isEmpty())
                        .map(setting -> new Equation(setting.target(), closed(setting.value(), scenario)))
                        .toList());
        out.settings(
                "initial",
                scenario.settings().initial.values().stream()
                        .map(start -> new Equation(start.target(), closed(start.value(), scenario)))
                        .toList());
        scenario.normalized().ifPresent(at -> out.line("normalize()"));
        out.time(scenario.time());
        SolverSettings solver = scenario.solver();
        String settings = option("rtol", solver.rtol()) + option("atol", solver.atol()) + option("dt", solver.dt());
        if (solver.method() != SolverMethod.AUTO || !settings.isEmpty()) {
            out.line("solver " + Printer.quote(solver.method().toString()) + settings);
        }
        scenario.chance()
                .ifPresent(chance -> out.line("stochastic runs: " + chance.runs() + ", seed: " + chance.seed()
                        + ", method: " + Printer.quote(chance.method().toString()) + option("dt", chance.dt())));
        scenario.interventions().forEach(intervention -> out.line(of(intervention, scenario)));
        scenario.settings().labels.values().forEach(out::label);
        scenario.settings().sliders.values().forEach(out::slider);
        return out.block("scenario", scenario.name());
    }

    /** One intervention on one line, with the values of script variables written in. */
    public static String of(Intervention intervention, Scenario scenario) {
        Function<Expr, String> print = expr -> Printer.print(closed(expr, scenario));
        List<String> timing = intervention.timing().stream().map(print).toList();
        String head;
        if (intervention instanceof Intervention.During) {
            head = timing.size() == 1
                    ? "after(" + timing.get(0)
                    : "during(" + rangeEnd(intervention.timing().get(0), timing.get(0)) + ".."
                            + rangeEnd(intervention.timing().get(1), timing.get(1))
                            + (timing.size() > 2 ? ", every: " + timing.get(2) : "");
        } else if (intervention instanceof Intervention.Every) {
            head = "every(" + String.join(", from: ", timing);
        } else {
            head = (intervention instanceof Intervention.At ? "at(" : "when(") + timing.get(0);
        }
        return intervention.actions().stream()
                .map(action -> action(action, print))
                .collect(Collectors.joining("; ", head + ") { ", " }"));
    }

    /** A compartment as {@code X[t + 1]}. */
    public static Name afterStep(Name compartment) {
        return Expr.name(
                compartment.name(),
                Stream.concat(compartment.indices().stream(), Stream.of(new Index.Running("t", 1)))
                        .toArray(Index[]::new));
    }

    /** The two sides of a flow, as in {@code S + I >> 2*I}. */
    public static String sides(Flow flow) {
        return side(flow.from()) + " >> " + side(flow.to());
    }

    private static String rangeEnd(Expr expr, String printed) {
        return Printer.precedence(expr) < Op.ADD.precedence() ? "(" + printed + ")" : printed;
    }

    private static String action(Action action, Function<Expr, String> print) {
        if (action instanceof Action.Change change) {
            return Printer.print(change.target()) + " " + change.operator().symbol() + " "
                    + print.apply(change.value());
        }
        Action.Move move = (Action.Move) action;
        String body = move.from().map(Printer::print).orElse("none") + " >> "
                + move.to().map(Printer::print).orElse("none") + ", " + print.apply(move.amount());
        return move.name()
                .map(name -> Printer.print(name) + " = move(" + body + ")")
                .orElse("move " + body);
    }

    private static Expr closed(Expr expr, Scenario scenario) {
        if (expr instanceof Name name && name.indices().isEmpty() && !scenario.has(name.name())) {
            return name.fallback().orElse(name);
        }
        return expr instanceof Expr.Day day
                ? Expr.number(DataTimes.of(day, scenario))
                : expr.map(part -> closed(part, scenario));
    }

    private void equations(Model model) {
        record Ranked(int order, String text) {}
        List<String> order = model.compartments();
        List<Ranked> lines = new ArrayList<>();
        int reached = 0;
        for (Flow flow : model.flows()) {
            String body = sides(flow) + ", " + flow.stay().map(Stay::toString).orElse(Printer.print(flow.rate()));
            reached = Math.max(
                    reached,
                    flow.ends().stream()
                            .mapToInt(end -> order.indexOf(end.name()))
                            .max()
                            .orElse(0));
            lines.add(new Ranked(
                    reached,
                    flow.name()
                            .map(name -> Printer.print(name) + " = flow(" + body + ")")
                            .orElse("flow " + body)));
        }
        model.derivatives()
                .forEach(line -> lines.add(new Ranked(
                        order.indexOf(line.name()),
                        "d" + Printer.print(line.target()) + " = " + Printer.print(line.value()))));
        lines.stream().sorted(Comparator.comparingInt(Ranked::order)).forEach(line -> line(line.text()));
        model.next()
                .forEach(line -> line(Printer.print(afterStep(line.target())) + " = " + Printer.print(line.value())));
        model.definitions().forEach(line -> line(Printer.print(line.target()) + " = " + Printer.print(line.value())));
    }

    private static String side(List<Flow.Party> parties) {
        return parties.isEmpty()
                ? "none"
                : parties.stream()
                        .map(party ->
                                (party.count() == 1 ? "" : party.count() + "*") + Printer.print(party.compartment()))
                        .collect(Collectors.joining(" + "));
    }

    private void settings(String word, Collection<Equation> settings) {
        StringBuilder row = new StringBuilder();
        for (Equation setting : settings) {
            String entry = setting.name() + ": " + Printer.print(setting.value());
            if (row.length() > 0 && row.length() + entry.length() > LINE_WIDTH) {
                line(word + " " + row);
                row.setLength(0);
            }
            row.append(row.length() == 0 ? "" : ", ").append(entry);
        }
        if (row.length() > 0) {
            line(word + " " + row);
        }
    }

    private void names(String word, List<Name> names) {
        if (!names.isEmpty()) {
            line(word + " " + names.stream().map(Printer::print).collect(Collectors.joining(", ")));
        }
    }

    private void time(TimeSpan time) {
        line("time " + range(time.from(), time.to()) + option("step", time.step())
                + time.start().map(date -> ", start: '" + date + "'").orElse(""));
    }

    private void label(Equation label) {
        line("label " + (label.name().contains("[") ? Printer.quote(label.name()) : label.name()) + ": "
                + Printer.print(label.value()));
    }

    private void slider(Slider slider) {
        line("slider " + Printer.quote(slider.name())
                + (slider.hasRange() ? ", " + range(slider.low(), slider.high()) : "")
                + (slider.label().isEmpty() ? "" : ", label: " + Printer.quote(slider.label()))
                + (slider.step() > 0 ? option("step", slider.step()) : ""));
    }

    private static String range(double from, double to) {
        return Numbers.exact(from) + ".." + Numbers.exact(to);
    }

    private static String option(String name, double value) {
        return Double.isNaN(value) ? "" : ", " + name + ": " + Numbers.exact(value);
    }

    private void line(String line) {
        text.append("    ").append(line).append('\n');
    }

    private String block(String word, String name) {
        return word + (name.isEmpty() ? "" : "(" + Printer.quote(name) + ")") + " {\n" + text + "}\n";
    }
}
