package org.sirworkbench.table.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.time.Spacing;

/** Gathers rows into one value for each time and group: as they are, added up, or counted. */
final class LongForm {
    /** A total may differ from the sum of its parts by this share, for cases with no known region. */
    private static final double UNASSIGNED = 0.01;

    private static final double MOST_TIMES = 0.75;

    private final CellGrid cells;
    private final int[] rows;
    private final Consumer<Diagnostic> warn;
    private final double[] times;
    /** For each row, the place of its time and of its group. */
    private final int[] timeOf;

    private final int[] groupOf;
    private final int[] firstRows;
    private final List<String> groups = new ArrayList<>();
    /** How many rows there are, by group and time. */
    private final int[][] sizes;

    private final Set<List<Integer>> incomplete = new HashSet<>();

    /**
     * @param written the time of each row, in order
     * @param times the times that the series will have, which include those
     * @param by the columns that name a row's group
     */
    LongForm(
            CellGrid cells, int[] rows, double[] written, double[] times, List<Integer> by, Consumer<Diagnostic> warn) {
        this.cells = cells;
        this.rows = rows;
        this.times = times;
        this.warn = warn;
        timeOf = Arrays.stream(written)
                .mapToInt(time -> Arrays.binarySearch(times, time))
                .toArray();
        Map<String, Integer> found = new LinkedHashMap<>();
        Arrays.stream(rows).sorted().mapToObj(row -> group(row, by)).forEach(group -> {
            if (found.putIfAbsent(CellGrid.folded(group), found.size()) == null) {
                groups.add(group);
            }
        });
        groupOf = Arrays.stream(rows)
                .map(row -> found.get(CellGrid.folded(group(row, by))))
                .toArray();
        requireRoom(1);
        sizes = new int[groups.size()][times.length];
        firstRows = new int[times.length];
        Arrays.fill(firstRows, rows[0]);
        for (int i = rows.length - 1; i >= 0; i--) {
            sizes[groupOf[i]][timeOf[i]]++;
            firstRows[timeOf[i]] = rows[i];
        }
    }

    /** Every time from the first to the last of a line list, or of the window where that has an end. */
    static double[] everyStep(double[] written, Spacing spacing, Window window) {
        double first = written[0];
        double last = written[written.length - 1];
        double from = Double.isFinite(window.from()) ? window.from() : first;
        double before = Double.isFinite(window.before()) ? window.before() : Math.nextUp(last);
        if (before - from > CellGrid.MAX_CELLS) {
            throw tooLarge();
        }
        int earlier = (int) IntStream.iterate(1, step -> spacing.after(first, -step) >= from, step -> step + 1)
                .count();
        return IntStream.iterate(-earlier, step -> spacing.after(first, step) < before, step -> step + 1)
                .mapToDouble(step -> spacing.after(first, step))
                .toArray();
    }

    int[] firstRows() {
        return firstRows;
    }

    /** The position of a row that has the time and the group of one before it, or -1. */
    int repeated() {
        int[] latest = new int[groups.size()];
        Arrays.fill(latest, -1);
        for (int i = 0; i < rows.length; i++) {
            if (latest[groupOf[i]] == timeOf[i]) {
                return i;
            }
            latest[groupOf[i]] = timeOf[i];
        }
        return -1;
    }

    Map<String, double[]> counted(String name) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (int group = 0; group < groups.size(); group++) {
            columns.put(
                    name + groups.get(group),
                    Arrays.stream(sizes[group]).asDoubleStream().toArray());
        }
        return columns;
    }

    /**
     * Before adding up: a sum that lacks one of the values that were asked for is missing, and other sums that have
     * fewer parts than the rest are reported.
     *
     * @param asked columns in which several values were chosen
     */
    void checkParts(List<Integer> asked) {
        Map<List<Integer>, Set<String>> parts = new LinkedHashMap<>();
        List<Set<String>> all =
                groups.stream().<Set<String>>map(group -> new HashSet<>()).toList();
        for (int i = 0; i < rows.length && !asked.isEmpty(); i++) {
            String part = CellGrid.folded(group(rows[i], asked));
            parts.computeIfAbsent(List.of(groupOf[i], timeOf[i]), key -> new HashSet<>())
                    .add(part);
            all.get(groupOf[i]).add(part);
        }
        parts.forEach((key, present) -> {
            if (present.size() < all.get(key.get(0)).size()) {
                incomplete.add(key);
            }
        });
        int[] most = Arrays.stream(sizes)
                .mapToInt(own -> Arrays.stream(own).max().orElseThrow())
                .toArray();
        IntStream.range(0, rows.length)
                .filter(this::isIncomplete)
                .findFirst()
                .ifPresent(i -> say(
                        i,
                        "this time lacks a row for one of the values in where:, so its sum is missing"
                                + others(incomplete.size()),
                        "if an absent row means none, add it with 0"));
        IntStream.range(0, rows.length)
                .filter(i -> !isIncomplete(i) && sizes[groupOf[i]][timeOf[i]] < most[groupOf[i]])
                .findFirst()
                .ifPresent(
                        i -> say(
                                i,
                                "this time has " + sizes[groupOf[i]][timeOf[i]] + " of the " + most[groupOf[i]]
                                        + " rows that others have; each sum is of the rows that are there",
                                "that is right if an absent row means none; if not, choose series with where:, or a period with from: and to:"));
    }

    /** @param values one for each row. A sum with a missing part is missing */
    Map<String, double[]> summed(String name, double[] values, int columns) {
        requireRoom(columns);
        double[][] sums = new double[groups.size()][times.length];
        for (int group = 0; group < sums.length; group++) {
            int[] own = sizes[group];
            Arrays.setAll(sums[group], time -> own[time] == 0 ? Double.NaN : 0);
        }
        for (int i = 0; i < rows.length; i++) {
            sums[groupOf[i]][timeOf[i]] += isIncomplete(i) ? Double.NaN : values[i];
        }
        int[] lost = IntStream.range(0, rows.length)
                .filter(i -> !Double.isNaN(values[i]) && !isIncomplete(i) && Double.isNaN(sums[groupOf[i]][timeOf[i]]))
                .toArray();
        if (lost.length > 0) {
            say(
                    IntStream.range(0, rows.length)
                            .filter(i -> timeOf[i] == timeOf[lost[0]]
                                    && groupOf[i] == groupOf[lost[0]]
                                    && Double.isNaN(values[i]))
                            .findFirst()
                            .orElse(lost[0]),
                    "this row has no value for '" + name + "', so the sum is missing"
                            + others((int) Arrays.stream(lost)
                                    .map(i -> timeOf[i])
                                    .distinct()
                                    .count()),
                    "leave that series out with where:, or this column with columns:");
        }
        checkForTotals(name, values, sums);
        Map<String, double[]> named = new LinkedHashMap<>();
        IntStream.range(0, sums.length).forEach(group -> named.put(name + groups.get(group), sums[group]));
        return named;
    }

    /** Agencies put a row for the whole country among those of its regions, and a sum would count it twice. */
    private void checkForTotals(String name, double[] values, double[][] sums) {
        int[] added = IntStream.range(0, rows.length)
                .filter(i -> sizes[groupOf[i]][timeOf[i]] > 2 && sums[groupOf[i]][timeOf[i]] > 0)
                .toArray();
        double cellCount = Arrays.stream(added)
                .mapToDouble(i -> 1.0 / sizes[groupOf[i]][timeOf[i]])
                .sum();
        int[] halves = Arrays.stream(added)
                .filter(i -> Math.abs(2 * values[i] / sums[groupOf[i]][timeOf[i]] - 1) <= UNASSIGNED)
                .toArray();
        long doubled = Arrays.stream(halves)
                .mapToObj(i -> List.of(groupOf[i], timeOf[i]))
                .distinct()
                .count();
        if (doubled > 1 && doubled > MOST_TIMES * cellCount) {
            say(
                    halves[0],
                    "at most times one row of '" + name
                            + "' is the total of the others, as here, so the sum counts everyone twice",
                    "keep that row alone, or only the others, with where:");
        }
    }

    private boolean isIncomplete(int i) {
        return !incomplete.isEmpty() && incomplete.contains(List.of(groupOf[i], timeOf[i]));
    }

    private static String others(int count) {
        return count > 1 ? ", as at " + (count - 1) + " more" : "";
    }

    private void say(int i, String message, String remedy) {
        warn.accept(Diagnostic.warning(Code.DATA_READING, cells.at(rows[i], -1), message, remedy));
    }

    /** Written as the cell of a group is: [child], or [child,north]. */
    private String group(int row, List<Integer> by) {
        return by.isEmpty()
                ? ""
                : by.stream().map(column -> cells.get(row, column)).collect(Collectors.joining(",", "[", "]"));
    }

    private void requireRoom(int columns) {
        if ((double) groups.size() * times.length * columns > CellGrid.MAX_CELLS) {
            throw tooLarge();
        }
    }

    private static SirException tooLarge() {
        return new SirException(
                Code.LIMIT,
                "this table would have more than " + CellGrid.MAX_CELLS + " cells, which is the limit",
                "choose a period with from: and to:, or fewer groups with where:");
    }
}
