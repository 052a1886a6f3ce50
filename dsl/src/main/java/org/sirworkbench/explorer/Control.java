package org.sirworkbench.explorer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.model.Labels;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.Slider;
import org.sirworkbench.time.TimeSpan;

/** One number that the user can move, with the scale of its slider. */
record Control(String name, String label, Role kind, double value, double low, double high, double step) {
    /** The name of the control for the end time. No parameter can have it. */
    static final String END = "end time";

    private static final int POSITIONS = 200;
    private static final int MOST_POSITIONS = 100_000;
    private static final double DECADES = 100;

    /** What a control changes. */
    enum Role {
        PARAMETER,
        START,
        TIME
    }

    /** A name whose groups have different values gets a factor on all of them. */
    static List<Control> of(Inputs inputs) {
        Scenario scenario = inputs.scenario();
        Labels labels = Labels.of(scenario);
        List<Control> controls = new ArrayList<>();
        double[] started = inputs.started();
        double population = Arrays.stream(
                        started, 1, 1 + inputs.flat().compartments().size())
                .sum();
        for (String name : inputs.names()) {
            boolean start = scenario.model().compartments().contains(name);
            Optional<Slider> slider = Optional.ofNullable(scenario.sliders().get(name));
            String label = label(name, start, slider, labels);
            if (isFactor(inputs, name)) {
                controls.add(new Control(
                        name, label + " (factor on all groups)", start ? Role.START : Role.PARAMETER, 1, 0, 2, 0));
            } else {
                double room = start && population > 0 ? population / inputs.cellsSetBy(name).length : 1;
                controls.add(of(
                        name,
                        label,
                        start ? Role.START : Role.PARAMETER,
                        inputs.value(name),
                        room,
                        slider,
                        start && scenario.chance().isPresent()));
            }
        }
        TimeSpan time = inputs.time();
        double span = time.to() - time.from();
        Slider end = scenario.sliders()
                .getOrDefault(
                        "time", new Slider(END, time.from() + span / 20, time.from() + 3 * span, 0, "", Span.NONE));
        controls.add(of(
                END,
                end.label().isEmpty() ? "End time (" + scenario.model().unit() + ")" : end.label(),
                Role.TIME,
                time.to(),
                1,
                Optional.of(end),
                false));
        return controls;
    }

    private static String label(String name, boolean start, Optional<Slider> slider, Labels labels) {
        return start
                ? slider.map(Slider::label).filter(own -> !own.isEmpty()).orElse(labels.named(name) + " at the start")
                : labels.find(name).map(words -> words + ", " + name).orElse(name);
    }

    static boolean isFactor(Inputs inputs, String name) {
        return !name.equals(END)
                && Arrays.stream(inputs.values(name)).distinct().count() > 1;
    }

    private static Control of(
            String name,
            String label,
            Role kind,
            double value,
            double roomIfZero,
            Optional<Slider> slider,
            boolean whole) {
        Optional<Slider> ranged = slider.filter(Slider::hasRange);
        double low = ranged.map(Slider::low).orElse(Math.min(0.5 * value, 1.5 * value));
        double high = ranged.map(Slider::high).orElse(value == 0 ? roomIfZero : Math.max(0.5 * value, 1.5 * value));
        double step = slider.map(Slider::step).filter(given -> given > 0).orElse(whole ? 1.0 : 0.0);
        return new Control(name, label, kind, value, whole ? Math.floor(low) : low, high, step).holding(value);
    }

    /** The same control, with its range widened if need be to hold a value. */
    Control holding(double other) {
        double below = other < low && step > 0 ? low - Math.ceil((low - other) / step) * step : Math.min(low, other);
        return new Control(name, label, kind, value, below, Math.max(high, other), step);
    }

    boolean isLogarithmic() {
        return step == 0 && low > 0 && high >= DECADES * low;
    }

    /** The last position of the slider; the first is 0. */
    int positions() {
        return isLogarithmic()
                ? POSITIONS
                : (int) Math.min(MOST_POSITIONS, Math.ceil((high - first()) / stride() - 1e-9));
    }

    /** Round values, so that what the slider gives is what its field shows. */
    double valueAt(int position) {
        if (position <= 0 || position >= positions()) {
            return position <= 0 ? low : high;
        }
        return isLogarithmic()
                ? Double.parseDouble(Numbers.rounded(low * Math.pow(high / low, (double) position / POSITIONS), 3))
                : Double.parseDouble(Numbers.rounded(first() + position * stride(), 12));
    }

    int positionOf(double other) {
        return (int) Math.round(
                isLogarithmic()
                        ? POSITIONS * Math.log(other / low) / Math.log(high / low)
                        : (other - first()) / stride());
    }

    private double first() {
        return step > 0 ? low : Math.floor(low / stride()) * stride();
    }

    private double stride() {
        if (step > 0) {
            return Math.max(step, step * Math.ceil((high - low) / step / MOST_POSITIONS));
        }
        double fine = (high - low) / POSITIONS;
        double power = Math.pow(10, Math.floor(Math.log10(fine)));
        return fine / power >= 5 ? 5 * power : fine / power >= 2 ? 2 * power : power;
    }
}
