package org.sirworkbench.work;

import java.util.function.DoubleConsumer;

/** Hears how far long work has come. It may be called from any thread. */
@FunctionalInterface
public interface Progress {
    /** Tells nobody. */
    Progress NONE = (done, total) -> {};

    void update(long done, long total);

    /** Follows work that is measured by a length, such as the time of a run. */
    default Meter over(double length) {
        return new Meter(this, length);
    }

    /** Hears how much of a length is done, and ends the progress when it is closed. */
    final class Meter implements DoubleConsumer, AutoCloseable {
        private static final long PARTS = 1000;

        private final Progress progress;
        private final double length;
        private double added;

        private Meter(Progress progress, double length) {
            this.progress = progress;
            this.length = length;
        }

        @Override
        public void accept(double done) {
            progress.update(Math.min(PARTS - 1, (long) (PARTS * done / length)), PARTS);
        }

        /** For work that is done in pieces, on any threads. */
        public synchronized void add(double more) {
            added += more;
            accept(added);
        }

        @Override
        public void close() {
            progress.update(PARTS, PARTS);
        }
    }
}
