package org.sirworkbench.script.words;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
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
import org.sirworkbench.time.Calendar;

/** {@code data}, {@code vector} and {@code matrix}. */
final class DataWords {
    private static final List<String> OF_ANY_FILE = List.of("decimal", "sheet");

    private final Interpreter session;

    DataWords(Interpreter session) {
        this.session = session;
    }

    void addTo(Words words) {
        words.value("data", "data('flu.csv', time: 'date', start: '1978-01-21')", args -> data(args.orNamedAsMap()));
        words.value(
                "vector",
                "vector('population.csv'), or vector([child: 200, adult: 800])",
                args -> groups(args.orNamedAsMap().options(with("column")), true));
        words.value(
                "matrix",
                "matrix('contacts.csv'), or matrix([child: [child: 8, adult: 2], adult: [child: 1, adult: 5]])",
                args -> groups(args.orNamedAsMap().options(with()), false));
    }

    private static List<String> with(String... more) {
        return Stream.concat(Stream.of(more), OF_ANY_FILE.stream()).toList();
    }

    private DataResult data(Args args) {
        Argument source = args.options(with("time", "start", "where", "dates", "columns", "missing", "cumulative"))
                .count(1, 1)
                .get(0);
        Data data;
        if (source.value() instanceof Map<?, ?> written) {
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
        Map<String, String> where = new LinkedHashMap<>();
        args.option("where").ifPresent(option -> {
            if (!(option.value() instanceof Map<?, ?> conditions)) {
                throw args.wrong(option, "a map such as [town: 'A']");
            }
            conditions.forEach((column, value) -> where.put(String.valueOf(column), Values.label(value)));
        });
        Optional<String> decimal = args.text("decimal");
        if (decimal.filter(mark -> !mark.matches("[.,]")).isPresent()) {
            throw args.wrong(args.required("decimal"), "'.' or ','");
        }
        List<String> missing = args.option("missing").stream()
                .flatMap(option -> args.each(option).stream())
                .map(value -> Values.label(value.value()))
                .toList();
        return new DataOptions(
                args.text("time"),
                args.option("start").map(date -> Calendar.parse(args.text(date), date.at())),
                where,
                decimal.map(mark -> mark.charAt(0)),
                args.text("dates"),
                args.text("sheet"),
                args.names(args.option("column").isPresent() ? "column" : "columns"),
                missing,
                args.names("cumulative"));
    }

    private GroupsResult groups(Args args, boolean vector) {
        Argument source = args.count(1, 1).get(0);
        if (!(source.value() instanceof Map<?, ?> written)) {
            Path file = session.files.input(args.said.script(), args.path(source));
            return new GroupsResult(
                    vector
                            ? Labelled.readVector(file, options(args), session::warn)
                            : Labelled.readMatrix(file, options(args), session::warn));
        }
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
