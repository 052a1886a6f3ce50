package org.sirworkbench.script;

import groovy.lang.Closure;
import java.awt.Color;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.LegendPlace;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Panels;
import org.sirworkbench.chart.ReferenceLine;
import org.sirworkbench.chart.Scale;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.PictureFiles;
import org.sirworkbench.plot.Stacks;
import org.sirworkbench.syntax.support.Failures;
import org.sirworkbench.syntax.support.WordUse.Argument;
import org.sirworkbench.time.Calendar;

/** The options that change the look of any chart, once its marks are made. */
public final class ChartOptions {
    public static final List<String> NAMES =
            List.of("ylim", "legend", "colors", "lines", "hline", "vline", "stacked", "scales", "style");

    /** In the order of {@link Palette#dashes}. */
    private static final List<String> LINES = List.of("solid", "dashed", "dotted", "dotdash", "shortdash", "longdash");

    private static final String LIMITS = "ylim: 0..1200, or ylim: [0, null]";

    /** As in CSS. */
    private static final Map<String, Integer> COLOURS = new TreeMap<>(Map.of(
            "black", 0x000000, "grey", 0x808080, "gray", 0x808080, "red", 0xFF0000, "green", 0x008000, "blue", 0x0000FF,
            "orange", 0xFFA500, "purple", 0x800080, "brown", 0xA52A2A, "teal", 0x008080));

    private final Args args;
    private final Session session;
    private final List<Double> limits;
    private final Optional<LegendPlace> legend;
    private final Optional<Boolean> shared;
    private final List<Map.Entry<Argument, UnaryOperator<Mark>>> looks = new ArrayList<>();

    /** Reads all that can be checked before anything is solved. */
    public ChartOptions(Args args, Session session) {
        this.args = args;
        this.session = session;
        limits = args.option("ylim").map(this::limits).orElse(List.of());
        legend = args.option("legend").map(this::place);
        shared = args.option("scales").map(option -> oneOf(option, List.of("free", "shared")) == 1);
        for (Argument entry : entries("colors")) {
            Color colour = colour(entry);
            looks.add(Map.entry(
                    entry,
                    mark -> mark.restyled(
                            mark.name(),
                            Palette.translucent(colour, (mark.colour().getAlpha() + 0.5) / 255))));
        }
        for (Argument entry : entries("lines")) {
            int pattern = oneOf(new Argument("lines", entry.value(), entry.at()), LINES);
            looks.add(Map.entry(entry, mark -> mark.dashed(pattern)));
        }
        args.flag("stacked");
        args.option("style")
                .filter(option -> !(option.value() instanceof Closure))
                .ifPresent(option -> {
                    throw args.wrong(option, "a block, such as { chart -> chart.styler.plotGridLinesVisible = false }");
                });
    }

    /** R's name for it is too like ylim for a guess at its spelling to help. */
    public static void refuseXlim(Args args) {
        args.option("xlim").ifPresent(option -> {
            throw new SirException(
                    Code.ARGUMENT,
                    option.at(),
                    "'" + args.said.word() + "' has no option 'xlim'",
                    "for a window of a run, write time: 0..60; for any other axis, style: { it.styler.XAxisMax = 60 }");
        });
    }

    public static boolean isBars(Args args) {
        return args.option("kind")
                .filter(option -> String.valueOf(option.value()).equals("bars"))
                .isPresent();
    }

    public boolean isShared() {
        return shared.orElse(false);
    }

    /** Limits and rules are for the first picture alone, because the others of one word show other quantities. */
    public List<Picture> apply(List<Picture> pictures) {
        List<Chart> all = pictures.stream()
                .flatMap(picture -> Panels.chartsOf(picture).stream())
                .toList();
        if (shared.isPresent()
                && args.option("by").isEmpty()
                && pictures.stream().noneMatch(Panels.class::isInstance)) {
            PictureOptions.refuse(args, List.of("scales"), "it is for panels, as by: makes");
        }
        looks.forEach(look -> restyle(all, look.getKey(), look.getValue()));
        pictures.stream()
                .limit(1)
                .flatMap(picture -> Panels.chartsOf(picture).stream())
                .forEach(this::measure);
        placeLegends(pictures);
        args.option("style").ifPresent(option -> all.forEach(chart -> tailor(chart, option)));
        return pictures.stream()
                .map(picture -> shared.map(one -> Panels.sharing(picture, one)).orElse(picture))
                .toList();
    }

    public void placeLegends(List<Picture> pictures) {
        legend.ifPresent(
                place -> pictures.forEach(picture -> Panels.chartsOf(picture).forEach(chart -> chart.legendAt(place))));
    }

    private void measure(Chart chart) {
        if (chart.isMatrix()) {
            PictureOptions.refuse(
                    args, List.of("ylim", "hline", "vline", "log"), "the axes of a matrix are its labels");
        }
        boolean stacked = args.flag("stacked");
        if (stacked && chart.yAxis().log()) {
            PictureOptions.refuse(args, List.of("stacked"), "on a log axis the layers would not be in proportion");
        }
        if (isBars(args)) {
            Stacks.asBars(chart, stacked);
        } else if (stacked) {
            Stacks.asAreas(chart);
        }
        if (!limits.isEmpty()) {
            limit(chart, args.required("ylim"));
        }
        entries("hline").forEach(entry -> chart.add(rule(entry, chart.yAxis(), false)));
        entries("vline").forEach(entry -> chart.add(rule(entry, chart.xAxis(), true)));
    }

    private void limit(Chart chart, Argument option) {
        if (chart.yAxis().log() && limits.stream().anyMatch(end -> end <= 0)) {
            throw new SirException(
                    Code.PICTURE, option.at(), "a log axis cannot reach 0", "start it higher, as in ylim: 1..1000");
        }
        Scale fitted = Scale.ofY(chart, false, Scale.ofX(chart));
        if ((limits.get(1).isNaN() && limits.get(0) >= fitted.value(1))
                || (limits.get(0).isNaN() && limits.get(1) <= fitted.value(0))) {
            throw new SirException(
                    Code.PICTURE,
                    option.at(),
                    "all the values lie beyond this end of 'ylim', so they cannot set the other",
                    "give both ends, as in ylim: 0..1200");
        }
        chart.limited(limits.get(0), limits.get(1));
    }

    private List<Double> limits(Argument option) {
        List<Double> ends = new Args(args.said, LIMITS)
                .ends(option).stream()
                        .map(end -> end.value() == null ? Double.NaN : finite(end, LIMITS))
                        .toList();
        if (ends.get(0) >= ends.get(1)) {
            throw new SirException(
                    Code.ARGUMENT,
                    option.at(),
                    "the low end of 'ylim' must be below the high end",
                    "write it as: " + LIMITS);
        }
        return ends;
    }

    private double finite(Argument argument, String example) {
        Args reader = new Args(args.said, example);
        if (!Double.isFinite(reader.number(argument))) {
            throw reader.wrong(argument, "a finite number");
        }
        return args.number(argument);
    }

    private ReferenceLine rule(Argument entry, Axis axis, boolean vertical) {
        double value;
        if (vertical && (entry.value() instanceof CharSequence || entry.value() instanceof LocalDate)) {
            LocalDate date = Calendar.parse(entry.value().toString(), entry.at());
            value = axis.calendar()
                    .orElseThrow(() -> Calendar.missing(date, entry.at()))
                    .time(date);
        } else {
            value = finite(entry, vertical ? "vline: [Lockdown: 30]" : "hline: [Beds: 200]");
        }
        if (value < axis.low() || value > axis.high() || (axis.log() && value <= 0)) {
            throw new SirException(
                    Code.PICTURE,
                    entry.at(),
                    "a line at " + entry.value() + " would lie off the chart",
                    "leave it out, or widen " + (vertical ? "the time" : "ylim:"));
        }
        return new ReferenceLine(isListed(entry) ? "" : entry.name(), value, vertical);
    }

    /** A map's values, each under its key; or a list's, each under its position in brackets. */
    private List<Argument> entries(String name) {
        Optional<Argument> option = args.option(name);
        if (option.isPresent() && option.get().value() instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> new Argument(
                            String.valueOf(entry.getKey()),
                            entry.getValue(),
                            option.get().at()))
                    .toList();
        }
        List<Argument> listed = option.map(args::each).orElse(List.of());
        return IntStream.range(0, listed.size())
                .mapToObj(i -> new Argument(
                        name + "[" + i + "]",
                        listed.get(i).value(),
                        listed.get(i).at()))
                .toList();
    }

    private boolean isListed(Argument entry) {
        return args.said.named().stream()
                .noneMatch(option -> option.at().equals(entry.at()) && option.value() instanceof Map);
    }

    private void restyle(List<Chart> charts, Argument entry, UnaryOperator<Mark> change) {
        List<String> known = charts.stream()
                .flatMap(chart -> chart.marks().stream())
                .flatMap(mark -> Stream.concat(mark.subjects().stream(), Stream.of(mark.name())))
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
        boolean found = false;
        for (Chart chart : charts) {
            Predicate<Mark> meant = isListed(entry)
                    ? inPlace(chart, Integer.parseInt(entry.name().replaceAll("\\D", "")))
                    : mark -> mark.answersTo(entry.name());
            found |= chart.marks().stream().anyMatch(meant);
            chart.withMarks(chart.marks().stream()
                    .map(mark -> meant.test(mark) ? change.apply(mark) : mark)
                    .toList());
        }
        if (!found && (!isListed(entry) || charts.stream().allMatch(Chart::isHeatMap))) {
            throw new SirException(
                    Code.UNKNOWN_NAME,
                    entry.at(),
                    known.isEmpty()
                            ? "this chart has no series to choose by name"
                            : "nothing on this chart is called '" + entry.name() + "'",
                    known.isEmpty()
                            ? "leave this out, or use style:"
                            : Spelling.suggest(entry.name(), known, "it has"));
        }
    }

    /** The marks of the series that comes at this place. Those of the model come before data and landmarks. */
    private static Predicate<Mark> inPlace(Chart chart, int place) {
        Function<Mark, Object> series = mark -> mark.subjects().isEmpty() ? mark.name() : mark.subjects();
        Predicate<Mark> counted =
                mark -> !chart.isHeatMap() && mark.kind() != Mark.Glyph.SHADE && mark.kind() != Mark.Glyph.GUIDE;
        Optional<Object> meant = chart.marks().stream()
                .filter(counted)
                .sorted(Comparator.comparing(mark -> mark.subjects().isEmpty()))
                .map(series)
                .distinct()
                .skip(place)
                .findFirst();
        return mark -> counted.test(mark) && meant.equals(Optional.of(series.apply(mark)));
    }

    private Color colour(Argument entry) {
        String text = String.valueOf(entry.value()).toLowerCase(Locale.ROOT);
        if (entry.value() instanceof Color colour) {
            return colour;
        } else if (text.matches("#([0-9a-f]{3}){1,2}")) {
            return Color.decode(text.length() == 4 ? text.replaceAll("\\w", "$0$0") : text);
        } else if (COLOURS.containsKey(text)) {
            return new Color(COLOURS.get(text));
        }
        throw new SirException(
                Code.ARGUMENT,
                entry.at(),
                Failures.describe(entry.value()) + " is not a colour",
                "write one as '#aa0000', or by name: " + String.join(", ", COLOURS.keySet()));
    }

    private LegendPlace place(Argument option) {
        if (option.value() instanceof Boolean shown) {
            return shown ? LegendPlace.TOP : LegendPlace.NONE;
        }
        List<LegendPlace> places = List.of(LegendPlace.values());
        return places.get(oneOf(
                option,
                places.stream()
                        .map(place -> place.name().toLowerCase(Locale.ROOT).replace('_', ' '))
                        .toList()));
    }

    private int oneOf(Argument option, List<String> choices) {
        String text = args.text(option);
        if (!choices.contains(text)) {
            throw new SirException(
                    Code.ARGUMENT,
                    option.at(),
                    "'" + option.name() + "' cannot be '" + text + "'",
                    Spelling.suggest(text, choices, "the choices are"));
        }
        return choices.indexOf(text);
    }

    private void tailor(Chart chart, Argument option) {
        chart.tailored(xchart -> session.guards.script(() -> ((Closure<?>) option.value()).call(xchart)));
        try {
            // What XChart cannot draw fails now, at the user's line, and not later in a window.
            PictureFiles.image(chart, 0.05);
        } catch (RuntimeException e) {
            throw new SirException(
                    Code.PICTURE,
                    option.at(),
                    "XChart cannot draw the chart with this style: " + e.getMessage(),
                    "take settings out of style: until it can");
        }
    }
}
