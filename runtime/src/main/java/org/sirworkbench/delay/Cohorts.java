package org.sirworkbench.delay;

import java.util.ArrayDeque;
import java.util.Deque;

/** Those who entered a fixed stay all at once, at the start or by an event, and so end it all at once. */
final class Cohorts {
    private final Deque<Cohort> waiting = new ArrayDeque<>();

    /** @param logWeight the integral of the hazard at which all would still be there */
    private record Cohort(double due, double size, double logWeight) {
        double left(double hazard) {
            return size * Math.exp(logWeight - hazard);
        }
    }

    Cohorts copy() {
        Cohorts copy = new Cohorts();
        copy.waiting.addAll(waiting);
        return copy;
    }

    void add(double due, double size, double hazard) {
        if (size > 0) {
            waiting.add(new Cohort(due, size, hazard));
        }
    }

    double next() {
        return waiting.isEmpty() ? Double.POSITIVE_INFINITY : waiting.peek().due;
    }

    /** Lets go those whose time has come, and returns how many of them are left. */
    double release(double t, double hazard) {
        double sum = 0;
        while (next() <= t) {
            sum += waiting.remove().left(hazard);
        }
        return sum;
    }

    double pending(double hazard) {
        return waiting.stream().mapToDouble(cohort -> cohort.left(hazard)).sum();
    }

    void scale(double logFactor) {
        for (int i = waiting.size(); i > 0; i--) {
            Cohort cohort = waiting.remove();
            waiting.add(new Cohort(cohort.due, cohort.size, cohort.logWeight + logFactor));
        }
    }
}
