package org.sirworkbench.script.words;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.DataResult;
import org.sirworkbench.script.results.GroupsResult;
import org.sirworkbench.script.results.Values;
import org.sirworkbench.syntax.support.WordUse.Argument;
import org.sirworkbench.table.read.Data;
import org.sirworkbench.table.read.DataOptions;
import org.sirworkbench.table.read.DataReader;
import org.sirworkbench.table.read.Labelled;
import org.sirworkbench.table.read.TimeColumn.Dating;
import org.sirworkbench.time.Calendar;
import org.sirworkbench.time.CalendarPeriod;

/** {@code data}, {@code vector} and {@code matrix}. */
final class DataWords {
    private static final List<String> OF_ANY_FILE = List.of("decimal", "sheet", "skip");
    private static final List<String> OF_DATA = with(
            "time",
            "start",
            "dates",
            "weeks",
            "dated",
            "from",
            "to",
            "where",
            "columns",
            "missing",
            "sum",
            "count",
            "by",
            "per",
            "cumulative",
            "falls");

    private final Interpreter session;

    DataWords(Interpreter session) {
        this.session = session;
    }

    void addTo(Words words) {
        words.value("data", "data('flu.csv', time: 'date', start: '1978-01-21')", args -> data(args.orNamedAsMap()));
        words.value(
                "vector",
                "vector('population.csv'), or vector([child: 200, adult: 800])",
                args -> groups(args.orNamedAsMap().options(with("column", "labels")), true));
        words.value(
                "matrix",
                "matrix('contacts.csv'), or matrix([child: [child: 8, adult: 2], adult: [child: 1, adult: 5]])",
                args -> groups(args.orNamedAsMap().options(with("labels")), false));
    }

    private static List<String> with(String... more) {
        return Stream.concat(Stream.of(more), OF_ANY_FILE.stream()).toList();
    }

    private DataResult data(Args args) {
        Argument source = args.options(OF_DATA).count(1, 1).get(0);
        Data data;
        if (source.value() instanceof Map<?, ?> written) {
            refuse(args, "data that are written in the script", "sheet", "skip");
            Map<String, List<String>> columns = new LinkedHashMap<>();
            written.forEach((name, values) -> columns.put(
                    String.valueOf(name),
                    args.each(new Argument("", values, source.at())).stream()
                            .map(cell -> cell(cell.value()))
                            .toList()));
            data = DataReader.of("the data on line " + args.at().line(), columns, options(args));
        } else {
            data = DataReader.read(session.files.input(args.said.script(), args.path(source)), options(args));
        }
        data.warnings().forEach(session::warn);
        return new DataResult(session, data);
    }

    /** A number is written so that it cannot be taken for thousands. */
    private static String cell(Object value) {
        return value == null
                ? ""
                : value instanceof Number
                        ? Values.label(value).replaceFirst("^-?\\d+\\.\\d{3}$", "$00")
                        : value.toString();
    }

    private static DataOptions options(Args args) {
        Map<String, List<String>> where = new LinkedHashMap<>();
        args.option("where").ifPresent(option -> {
            if (!(option.value() instanceof Map<?, ?> conditions)) {
                throw args.wrong(option, "a map such as [town: 'A']");
            }
            conditions.forEach((column, value) ->
                    where.put(String.valueOf(column), labels(args, new Argument("where", value, option.at()))));
            if (where.containsValue(List.of())) {
                throw args.misuse(option.at(), "an empty list in where: keeps no rows");
            }
        });
        Optional<Integer> skip = args.option("skip").map(option -> args.count("skip", 0));
        if (skip.orElse(0) < 0) {
            throw args.wrong(args.required("skip"), "a number of lines");
        } else if (args.names("time").size() > 3) {
            throw args.wrong(
                    args.required("time"), "one column, or the year with a week, a month, or a month and a day");
        } else if (args.option("count").isPresent()) {
            refuse(args, "count:, which reads no values", "columns", "cumulative");
        } else if (args.option("cumulative").isEmpty()) {
            refuse(args, "data that are not cumulative:", "falls");
        }
        Optional<CalendarPeriod> weeks =
                choice(args, "weeks", Map.of("iso", CalendarPeriod.ISO_WEEK, "mmwr", CalendarPeriod.MMWR_WEEK));
        return new DataOptions(
                args.text("sheet"),
                skip,
                choice(args, "decimal", Map.of(".", '.', ",", ',')),
                args.option("missing").map(option -> labels(args, option)).orElse(List.of()),
                args.names(args.option("column").isPresent() ? "column" : "columns"),
                where,
                new DataOptions.TimeOptions(
                        args.names("time"),
                        args.option("start").map(date -> Calendar.parse(args.text(date), date.at())),
                        args.text("dates"),
                        weeks,
                        choice(args, "dated", Map.of("start", Dating.START, "end", Dating.END))
                                .orElse(Dating.INSTANT),
                        bound(args, "from"),
                        bound(args, "to")),
                new DataOptions.SeriesOptions(
                        args.flag("sum"),
                        args.text("count"),
                        args.names("by"),
                        choice(
                                args,
                                "per",
                                Map.of(
                                        "day",
                                        CalendarPeriod.DAY,
                                        "week",
                                        weeks.orElse(CalendarPeriod.ISO_WEEK),
                                        "month",
                                        CalendarPeriod.MONTH)),
                        args.names("cumulative"),
                        choice(args, "falls", Map.of("bridge", true)).orElse(false)));
    }

    private static List<String> labels(Args args, Argument option) {
        return args.each(option).stream()
                .map(value -> Values.label(value.value()))
                .toList();
    }

    private static Optional<String> bound(Args args, String name) {
        return args.option(name)
                .map(option -> option.value() instanceof Number number ? Values.label(number) : args.text(option));
    }

    private static <T> Optional<T> choice(Args args, String name, Map<String, T> choices) {
        return args.text(name)
                .map(text -> Optional.ofNullable(choices.get(text.toLowerCase(Locale.ROOT)))
                        .orElseThrow(() -> args.wrong(
                                args.required(name),
                                choices.keySet().stream().sorted().collect(Collectors.joining("' or '", "'", "'")))));
    }

    private static void refuse(Args args, String what, String... options) {
        Stream.of(options).flatMap(name -> args.option(name).stream()).forEach(option -> {
            throw new SirException(
                    Code.ARGUMENT, option.at(), option.name() + ": has no meaning for " + what, "leave it out");
        });
    }

    private GroupsResult groups(Args args, boolean vector) {
        Argument source = args.count(1, 1).get(0);
        if (!(source.value() instanceof Map<?, ?> written)) {
            Path file = session.files.input(args.said.script(), args.path(source));
            if (args.option("labels").isPresent()) {
                refuse(args, "a file without labels", "column");
                List<String> labels = labels(args, args.required("labels"));
                if (labels.isEmpty()) {
                    throw args.wrong(args.required("labels"), "a label for each group");
                }
                return new GroupsResult(Labelled.readBare(file, labels, vector, options(args), session::warn));
            }
            return new GroupsResult(
                    vector
                            ? Labelled.readVector(file, options(args), session::warn)
                            : Labelled.readMatrix(file, options(args), session::warn));
        }
        refuse(args, "a map, which has its own", "labels");
        List<String> columns = written.values().stream()
                .filter(Map.class::isInstance)
                .flatMap(row -> ((Map<?, ?>) row).keySet().stream())
                .map(Values::label)
                .distinct()
                .toList();
        if (written.isEmpty() || vector != columns.isEmpty()) {
            throw args.misuse(
                    source.at(),
                    vector ? "a vector needs a number for each label" : "a matrix needs a map for each label");
        }
        double[][] values = written.entrySet().stream()
                .map(row -> {
                    Map<String, Object> cells = new HashMap<>();
                    (row.getValue() instanceof Map<?, ?> map ? map : Collections.singletonMap("", row.getValue()))
                            .forEach((label, value) -> cells.put(Values.label(label), value));
                    return (vector ? List.of("") : columns)
                            .stream()
                                    .mapToDouble(column -> args.number(new Argument(
                                            (row.getKey() + " " + column).strip(), cells.get(column), source.at())))
                                    .toArray();
                })
                .toArray(double[][]::new);
        return new GroupsResult(
                new Labelled(written.keySet().stream().map(Values::label).toList(), columns, values));
    }
}
