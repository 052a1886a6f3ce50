package org.sirworkbench.time;

/** Evenly spaced times, counted in whole units so that three steps of 0.1 make 0.3 and seven of 1/7 make 1. */
public final class Grid {
    private static final double LARGEST_EXACT = 0x1p53;
    private static final int MOST_DECIMALS = 14;

    private final double first;
    private final double gap;
    private final double unitsPerTime;

    public Grid(double from, double step) {
        double units = wholeUnits(from, step);
        boolean whole = units > 0;
        unitsPerTime = whole ? units : 1;
        first = whole ? Math.rint(from * units) : from;
        gap = whole ? Math.rint(step * units) : step;
    }

    public double at(long index) {
        return (first + index * gap) / unitsPerTime;
    }

    /** Removes the rounding noise of sums such as 0.1 + 0.2, so that the time meets the row it was meant for. */
    public static double tidy(double time) {
        double round = Math.rint(time * 1e9) / 1e9;
        return Math.abs(round - time) <= 4 * Math.ulp(time) && Double.isFinite(round) ? round : time;
    }

    private static double wholeUnits(double from, double step) {
        double perTime = Math.rint(1 / step);
        if (perTime > 0 && isWhole(from, perTime) && isWhole(step, perTime)) {
            return perTime;
        }
        double units = 1;
        for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
            if (isWhole(from, units) && isWhole(step, units)) {
                return units;
            }
            units *= 10;
        }
        return 0;
    }

    private static boolean isWhole(double value, double units) {
        return Math.abs(value * units) < LARGEST_EXACT && Math.rint(value * units) / units == value;
    }
}
