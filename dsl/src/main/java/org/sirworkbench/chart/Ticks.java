package org.sirworkbench.chart;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.time.Calendar;

/** Chooses round values to label along a scale. */
public final class Ticks {
    private static final double[] ROUND = {1, 2, 5, 10};
    private static final int[] DAYS = {1, 2, 7, 14};
    private static final int[] MONTHS = {1, 2, 3, 4, 6, 12, 24, 60, 120, 240, 600, 1200};
    private static final int MOST_DECADES = 30;
    private static final double DAYS_A_MONTH = 30.44;

    /** The height of a label, with a gap. */
    private static final int LINE = 18;

    /** @param label empty for a decade between those that have one */
    public record Tick(double share, String label) {}

    private Ticks() {}

    /** As many as have room for their labels side by side. */
    public static List<Tick> across(Scale scale, int width, ToDoubleFunction<String> measure) {
        List<Tick> ticks = of(scale, Math.max(3, width / 70));
        int widest = widest(ticks, measure);
        if (scale.axis().categories().isEmpty() && labelled(ticks) * (widest + 12) > width) {
            ticks = of(scale, Math.max(2, width / (widest + 24)));
        }
        // One tick gives no scale.
        for (int most = 3; labelled(ticks) < 2 && most < 7; most++) {
            ticks = of(scale, most);
        }
        return ticks;
    }

    /** About one in each stretch of {@code room}, and three where their labels can stand one above another. */
    static List<Tick> up(Scale scale, double height, double room) {
        int most = Math.max(3, (int) (height / room));
        List<Tick> ticks = of(scale, most);
        while (labelled(ticks) < 3 && ++most * LINE <= height) {
            ticks = of(scale, most);
        }
        return ticks;
    }

    public static int widest(List<Tick> ticks, ToDoubleFunction<String> measure) {
        return (int) ticks.stream().map(Tick::label).mapToDouble(measure).max().orElse(0);
    }

    static long labelled(List<Tick> ticks) {
        return ticks.stream().filter(tick -> !tick.label().isEmpty()).count();
    }

    public static List<Tick> of(Scale scale, int most) {
        Axis axis = scale.axis();
        if (!axis.categories().isEmpty()) {
            int stride = (axis.categories().size() - 1) / (2 * most) + 1;
            return IntStream.range(0, axis.categories().size())
                    .filter(i -> i % stride == 0)
                    .mapToObj(i -> new Tick(scale.share(i), axis.categories().get(i)))
                    .toList();
        }
        List<Tick> ticks = axis.log() && scale.high() - scale.low() > 0.8
                ? decades(scale, most)
                : axis.calendar()
                        .filter(calendar -> !axis.log())
                        .map(calendar -> dates(scale, calendar, most))
                        .orElseGet(() -> even(scale, most));
        return ticks.stream()
                .filter(tick -> tick.share() >= -1e-9 && tick.share() <= 1 + 1e-9)
                .toList();
    }

    private static double round(double least) {
        double power = Math.pow(10, Math.floor(Math.log10(least)));
        return Arrays.stream(ROUND)
                .map(factor -> factor * power)
                .filter(step -> step >= least * (1 - 1e-9))
                .findFirst()
                .orElse(least);
    }

    private static List<Tick> even(Scale scale, int most) {
        double low = scale.value(0);
        double high = scale.value(1);
        double step = round((high - low) / most);
        return IntStream.rangeClosed(0, most + 1)
                .mapToDouble(i -> (Math.floor(low / step) + i) * step + 0.0)
                .mapToObj(value -> new Tick(scale.share(value), label(scale, value)))
                .toList();
    }

    /** A number as it is written along a scale: 1,500, or 2.5 M. */
    static String label(Scale scale, double value) {
        double size = Math.max(Math.abs(scale.value(0)), Math.abs(scale.value(1)));
        double unit = size >= 1e12 || size < 2e6 ? 1 : size >= 2e9 ? 1e9 : 1e6;
        return value == 0 ? "0" : Rounding.number(value / unit, 10) + (unit == 1 ? "" : unit == 1e6 ? " M" : " bn");
    }

    private static List<Tick> decades(Scale scale, int most) {
        double span = scale.high() - scale.low();
        int stride = (int) Math.ceil(span / (most + 1));
        int marked = span > MOST_DECADES ? stride : 1;
        double[] multiples = span * 3 <= most ? new double[] {1, 2, 5} : new double[] {1};
        boolean plain = scale.low() > -4.5 && scale.high() < 7;
        List<Tick> ticks = new ArrayList<>();
        for (int power = Math.floorDiv((int) Math.floor(scale.low()), stride) * stride;
                power <= scale.high();
                power += marked) {
            for (double multiple : multiples) {
                double value = multiple * Math.pow(10, power);
                ticks.add(new Tick(
                        scale.share(value),
                        power % stride != 0
                                ? ""
                                : plain || power == 0 ? Rounding.number(value) : Rounding.scientific(value, 1)));
            }
        }
        return ticks;
    }

    private static List<Tick> dates(Scale scale, Calendar calendar, int most) {
        double gap = (scale.high() - scale.low()) * calendar.daysPerUnit() / most;
        LocalDate first = calendar.date(scale.low());
        int days = Arrays.stream(DAYS).filter(step -> step >= gap).findFirst().orElse(0);
        int months = Arrays.stream(MONTHS)
                .filter(step -> step * DAYS_A_MONTH >= gap)
                .findFirst()
                .orElse(12_000);
        LocalDate start = days >= 7 ? first.with(TemporalAdjusters.nextOrSame(DayOfWeek.MONDAY)) : first;
        if (days == 0) {
            start = LocalDate.of(months > 12 ? first.getYear() / (months / 12) * (months / 12) : first.getYear(), 1, 1);
        }
        List<Tick> ticks = new ArrayList<>();
        int year = Integer.MIN_VALUE;
        for (LocalDate date = start;
                calendar.time(date) <= scale.high();
                date = days > 0 ? date.plusDays(days) : date.plusMonths(months)) {
            if (calendar.time(date) >= scale.low()) {
                String pattern = days == 0 && months >= 12
                        ? "yyyy"
                        : (days > 0 ? "d MMM" : "MMM") + (date.getYear() == year ? "" : " yyyy");
                ticks.add(new Tick(
                        scale.share(calendar.time(date)),
                        date.format(DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH))));
                year = date.getYear();
            }
        }
        return ticks;
    }
}
