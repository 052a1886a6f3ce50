package org.sirworkbench.explorer;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javax.swing.JComponent;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.plot.NamedRun;

/** One tab of the window. */
interface View {
    String name();

    JComponent component();

    /** Sets itself up for another scenario. On the event thread. */
    default void choose(NamedRun scenario) {}

    /**
     * Reads its own controls, on the event thread, and returns the work to do off it. That work gets the current run
     * and then the pinned ones, and returns what puts its result on the screen.
     */
    Function<List<NamedRun>, Runnable> plan();

    /** What "Save as PNG" saves, if this view is a picture. */
    default Optional<Picture> picture() {
        return Optional.empty();
    }
}
