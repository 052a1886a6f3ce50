package org.sirworkbench.table.read;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * Columns of numbers on their way from rows to a table.
 *
 * @param times as they are written: in order, and none twice
 * @param rows for each time, a row of the file to point at
 * @param totals the columns that hold running totals
 * @param lead how many times at the start are not wanted, but for the totals that the first counts rise from
 */
record RawSeries(double[] times, int[] rows, Map<String, double[]> columns, Set<String> totals, int lead) {
    int size() {
        return times.length;
    }

    RawSeries withoutLead() {
        Map<String, double[]> kept = new LinkedHashMap<>();
        columns.forEach((name, values) -> kept.put(name, Arrays.copyOfRange(values, lead, size())));
        return new RawSeries(
                Arrays.copyOfRange(times, lead, size()), Arrays.copyOfRange(rows, lead, size()), kept, totals, 0);
    }
}
