package org.sirworkbench.explorer.window;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import org.sirworkbench.explorer.Choice;
import org.sirworkbench.explorer.ExplorerState;
import org.sirworkbench.explorer.Solved;
import org.sirworkbench.picture.Picture;

/** One tab of the window. */
interface View {
    /** Makes a change to what the user has set, and shows its result. */
    @FunctionalInterface
    interface Dispatcher {
        void make(UnaryOperator<ExplorerState> change);

        /** A check box that sets a flag. */
        default JCheckBox flag(String text, String key, boolean on) {
            return Widgets.checkBox(text, on, ticked -> make(state -> state.with(key, ticked)));
        }
    }

    String name();

    JComponent component();

    /** Sets itself up for other scenarios. On the event thread. */
    default void choose(Choice choice, ExplorerState state) {}

    /** Called on the event thread, it returns the work to do off it, which returns what puts its result on screen. */
    Function<Solved, Runnable> plan();

    /** What "Save as PNG" saves, if this view is a picture. */
    default Optional<Picture> picture() {
        return Optional.empty();
    }
}
