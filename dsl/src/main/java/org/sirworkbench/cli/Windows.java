package org.sirworkbench.cli;

import java.awt.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.swing.SwingUtilities;
import org.sirworkbench.explorer.Exploration;
import org.sirworkbench.explorer.window.ExplorerWindow;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.window.Desktop;
import org.sirworkbench.window.PictureWindow;

/** The windows of one command. A rerun puts its pictures into the windows of the run before. */
final class Windows {
    private static final int MOST = 30;
    private static final int POLL_MILLIS = 100;

    private final boolean headless;
    private final List<PictureWindow> pictures = new ArrayList<>();
    private final List<ExplorerWindow> explorers = new ArrayList<>();
    private Boolean available;
    private int explorersUsed;
    private int used;

    Windows(boolean headless) {
        this.headless = headless;
    }

    /** Swing is not loaded until something is to be shown. */
    boolean isAvailable() {
        if (available == null) {
            available = !headless && Desktop.isAvailable();
            if (!available) {
                System.setProperty("java.awt.headless", "true");
            }
        }
        return available;
    }

    /** Returns false if there is no display, or the screen is already full of windows. */
    boolean show(Picture picture) {
        if (!isAvailable() || used >= MOST) {
            return false;
        }
        int position = used++;
        return Desktop.call(() -> {
            if (position == pictures.size()) {
                pictures.add(new PictureWindow(picture));
            } else if (pictures.get(position).isDisplayable()) {
                pictures.get(position).display(picture);
            } else {
                pictures.set(position, new PictureWindow(picture));
            }
            return true;
        });
    }

    /** Returns false if there is no display. */
    boolean explore(Exploration offer) {
        if (!isAvailable()) {
            return false;
        }
        int position = explorersUsed++;
        return Desktop.call(() -> {
            if (position < explorers.size() && explorers.get(position).isDisplayable()) {
                explorers.get(position).display(offer);
            } else {
                explorers.add(position, new ExplorerWindow(offer));
            }
            return true;
        });
    }

    void beginRun() {
        used = 0;
        explorersUsed = 0;
    }

    /** Closes the windows that the run just ended had no picture for. */
    void closeSpare() {
        while (pictures.size() > used) {
            SwingUtilities.invokeLater(pictures.remove(pictures.size() - 1)::dispose);
        }
    }

    /** Waits until the last window has been closed. */
    void await() throws InterruptedException {
        while (Boolean.TRUE.equals(available)
                && Desktop.call(() -> Arrays.stream(Window.getWindows()).anyMatch(Window::isVisible))) {
            Thread.sleep(POLL_MILLIS);
        }
    }
}
