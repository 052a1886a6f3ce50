package org.sirworkbench.table.read;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How to read a data file. What is left empty is worked out from the file.
 *
 * @param where keeps only the rows with these values in these columns
 * @param dates a pattern such as dd/MM/yyyy
 * @param columns the only columns to read
 * @param missing further texts that mean a missing value
 * @param cumulative columns of running totals, to be turned into new cases
 */
public record DataOptions(
        Optional<String> time,
        Optional<LocalDate> start,
        Map<String, String> where,
        Optional<Character> decimal,
        Optional<String> dates,
        Optional<String> sheet,
        List<String> columns,
        List<String> missing,
        List<String> cumulative) {}
