package org.sirworkbench.observation;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Printer;

/**
 * An observation at some times of a scenario.
 *
 * @param times in order
 * @param starts when the interval of each row begins, over which a named flow is counted
 * @param values NaN where nothing was seen
 * @param columns each part of the arguments that stands for another column of the data, with its value in each row
 */
public record Series(
        Observation observation, double[] times, double[] starts, double[] values, Map<Expr, double[]> columns) {

    /** One with no data behind it. */
    public static Series unobserved(Observation observation, double[] times, double[] starts) {
        return new Series(observation, new double[0], new double[0], new double[0], Map.of()).at(times, starts);
    }

    public int size() {
        return times.length;
    }

    /** The same observation at other times, with no values. A column that it reads must have those times. */
    public Series at(double[] otherTimes, double[] otherStarts) {
        Map<Expr, double[]> read = new LinkedHashMap<>();
        columns.forEach((part, column) -> read.put(
                part,
                Arrays.stream(otherTimes).map(t -> valueAt(part, column, t)).toArray()));
        double[] none = new double[otherTimes.length];
        Arrays.fill(none, Double.NaN);
        return new Series(observation, otherTimes, otherStarts, none, read);
    }

    /** Only the rows that have a value. */
    public Series observed() {
        int[] rows = IntStream.range(0, size())
                .filter(row -> !Double.isNaN(values[row]))
                .toArray();
        Map<Expr, double[]> read = new LinkedHashMap<>();
        columns.forEach((part, column) -> read.put(part, picked(column, rows)));
        return new Series(observation, picked(times, rows), picked(starts, rows), picked(values, rows), read);
    }

    /** The error for arguments that the family does not admit, given from a place in an array. */
    public SirException noDistribution(int row, double[] arguments, int at) {
        List<String> names = observation.family().arguments();
        return new SirException(
                Code.FIT,
                observation.at(),
                "at time " + Numbers.brief(times[row]) + ", '" + observation.column() + "' has "
                        + IntStream.range(0, names.size())
                                .mapToObj(k -> names.get(k) + " " + Numbers.brief(arguments[at + k]))
                                .collect(Collectors.joining(" and "))
                        + ", which is no distribution",
                observation.family().limits());
    }

    private double valueAt(Expr part, double[] column, double t) {
        int row = Arrays.binarySearch(times, t);
        if (row < 0 || Double.isNaN(column[row])) {
            throw new SirException(
                    Code.FIT,
                    observation.at(),
                    "this reads the column " + Printer.print(part) + ", which has no value at time " + Numbers.brief(t),
                    "give the data a row for each such time, with that column filled in and '" + observation.column()
                            + "' blank");
        }
        return column[row];
    }

    private static double[] picked(double[] all, int[] rows) {
        return Arrays.stream(rows).mapToDouble(row -> all[row]).toArray();
    }
}
