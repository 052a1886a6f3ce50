package org.sirworkbench.benchmark;

import java.awt.Component;
import java.awt.Container;
import java.awt.Toolkit;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import javax.swing.JSlider;
import javax.swing.RepaintManager;
import javax.swing.SwingUtilities;
import org.sirworkbench.explorer.window.ExplorerWindow;
import org.sirworkbench.window.Desktop;

/** The time from a slider's move to the finished repaint. */
final class Sliders {
    private static final int MOVES = 200;

    private Sliders() {}

    static void run() throws InterruptedException {
        measure("SIR", "explore 'SIR'", "R0");
        measure(
                "seasonal SEIR for 100 years",
                "explore scenario { model 'SEIRseasonal'; params beta1: 0.2; time 0..100 }",
                "beta1");
    }

    private static void measure(String title, String script, String name) throws InterruptedException {
        Harness harness = new Harness();
        harness.script(script, 1);
        BlockingQueue<Long> painted = new LinkedBlockingQueue<>();
        ExplorerWindow explorer = Desktop.call(() -> {
            ExplorerWindow made = new ExplorerWindow(harness.explored);
            made.afterUpdate(() -> {
                RepaintManager.currentManager(made).validateInvalidComponents();
                RepaintManager.currentManager(made).paintDirtyRegions();
                Toolkit.getDefaultToolkit().sync();
                painted.add(System.nanoTime());
            });
            return made;
        });
        painted.take();
        JSlider slider = (JSlider) Desktop.call(() -> within(explorer)
                .filter(part -> part instanceof JSlider && name.equals(part.getName()))
                .findFirst()
                .orElseThrow());
        double[] times = new double[MOVES];
        for (int move = 0; move < MOVES; move++) {
            int position = 20 + move % 37;
            long began = System.nanoTime();
            SwingUtilities.invokeLater(() -> slider.setValue(position));
            times[move] = (painted.take() - began) / 1e6;
        }
        Harness.report("slider to repaint, " + title + ", median of " + MOVES + " moves", Harness.median(times), "ms");
        SwingUtilities.invokeLater(explorer::dispose);
    }

    private static Stream<Component> within(Component part) {
        return Stream.concat(
                Stream.of(part),
                part instanceof Container holder
                        ? Arrays.stream(holder.getComponents()).flatMap(Sliders::within)
                        : Stream.empty());
    }
}
