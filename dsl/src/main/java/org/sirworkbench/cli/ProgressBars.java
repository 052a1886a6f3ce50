package org.sirworkbench.cli;

import java.io.PrintStream;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.sirworkbench.work.Progress;

/** A bar with the time left, for work that is still going after a moment. It wipes itself away at the end. */
final class ProgressBars implements Progress {
    private static final long PATIENCE_NANOS = 700_000_000;
    private static final int WIDTH = 78;

    private final String task;
    private final PrintStream terminal;
    private long began;
    private ProgressBar bar;

    ProgressBars(String task, PrintStream terminal) {
        this.task = task;
        this.terminal = terminal;
    }

    @Override
    public synchronized void update(long done, long total) {
        began = began == 0 ? System.nanoTime() : began;
        if (done >= total) {
            began = 0;
            if (bar != null) {
                bar.close();
                bar = null;
                terminal.print("\r" + " ".repeat(WIDTH) + "\r");
            }
        } else if (bar != null) {
            bar.stepTo(done);
        } else if (System.nanoTime() - began > PATIENCE_NANOS) {
            bar = new ProgressBarBuilder()
                    .setTaskName(task)
                    .setInitialMax(total)
                    .startsFrom(done, Duration.ZERO)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(200)
                    .setConsumer(new DelegatingProgressBarConsumer(line -> terminal.print("\r" + line), WIDTH))
                    .build();
        }
    }
}
