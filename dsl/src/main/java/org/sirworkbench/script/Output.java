package org.sirworkbench.script;

import java.nio.file.Path;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.explorer.Exploration;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Progress;

/** Where a script's output goes. */
public interface Output {
    /** The script's own printing. */
    void print(String text);

    void picture(Picture picture, Session session);

    void sheet(Sheet sheet);

    /** A table that was asked for as CSV, with no file named. */
    void table(String title, Table table);

    void warn(Diagnostic warning);

    /** Something that the product has to say, such as where it saved a file. */
    void notice(String text);

    /** Tells of a file that has been written. */
    default void saved(Path file) {
        notice("Saved " + file);
    }

    /** As {@link #notice}, for what must stay out of the way of data that is being piped. */
    default void aside(String text) {
        notice(text);
    }

    /** Opens the sliders. Returns false where there is no display for them. */
    default boolean explore(Exploration offer, Session session) {
        return false;
    }

    /** Follows long work, and is told {@code done == total} at its end, however it ends. */
    default Progress progress(String task) {
        return Progress.NONE;
    }
}
