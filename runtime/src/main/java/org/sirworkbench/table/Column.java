package org.sirworkbench.table;

import java.time.LocalDate;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;

/** One named, unchangeable column of a table. It is a list, so Java and Groovy can loop over it. */
public abstract sealed class Column<T> extends AbstractList<T> implements RandomAccess {
    private final String name;

    private Column(String name) {
        this.name = name;
    }

    /** A column of numbers, where NaN is a missing cell. It takes the array over: do not change it afterwards. */
    public static Numeric of(String name, double[] values) {
        return new Numeric(name, values);
    }

    public static Textual ofText(String name, List<String> values) {
        return new Textual(name, values);
    }

    public static Dates ofDates(String name, List<LocalDate> values) {
        return new Dates(name, values);
    }

    public String name() {
        return name;
    }

    /** A column of the same name with these rows, in this order. */
    public abstract Column<T> rows(int[] chosen);

    /** Numbers. */
    public static final class Numeric extends Column<Double> {
        private final double[] values;

        private Numeric(String name, double[] values) {
            super(name);
            this.values = values;
        }

        @Override
        public Numeric rows(int[] chosen) {
            return new Numeric(
                    name(),
                    Arrays.stream(chosen).mapToDouble(row -> values[row]).toArray());
        }

        public double[] toDoubles() {
            return values.clone();
        }

        @Override
        public Double get(int row) {
            return values[row];
        }

        @Override
        public int size() {
            return values.length;
        }
    }

    /** Text, where the empty string is a missing cell. */
    public static final class Textual extends Listed<String> {
        private Textual(String name, List<String> values) {
            super(name, values);
        }

        @Override
        public Textual rows(int[] chosen) {
            return new Textual(name(), Arrays.stream(chosen).mapToObj(this::get).toList());
        }
    }

    /** Calendar days. */
    public static final class Dates extends Listed<LocalDate> {
        private Dates(String name, List<LocalDate> values) {
            super(name, values);
        }

        @Override
        public Dates rows(int[] chosen) {
            return new Dates(name(), Arrays.stream(chosen).mapToObj(this::get).toList());
        }
    }

    /** A column kept as a list of objects. */
    public abstract static sealed class Listed<T> extends Column<T> {
        private final List<T> values;

        private Listed(String name, List<T> values) {
            super(name);
            this.values = List.copyOf(values);
        }

        @Override
        public T get(int row) {
            return values.get(row);
        }

        @Override
        public int size() {
            return values.size();
        }
    }
}
