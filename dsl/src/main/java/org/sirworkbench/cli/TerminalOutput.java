package org.sirworkbench.cli;

import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.explorer.Exploration;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Output;
import org.sirworkbench.script.Session;
import org.sirworkbench.table.Csv;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Progress;

/** A script's output on the command line: text to the streams, and pictures to windows or files. */
final class TerminalOutput implements Output {
    private final Terminal terminal;
    private final PrintStream text;
    private final Windows windows;
    private boolean afterSheet;

    /** @param text standard output, or standard error where standard output is kept for CSV */
    TerminalOutput(Terminal terminal, PrintStream text, Windows windows) {
        this.terminal = terminal;
        this.text = text;
        this.windows = windows;
    }

    @Override
    public void print(String printed) {
        text.print(printed);
    }

    @Override
    public void picture(Picture picture, Session session) {
        if (!windows.show(picture)) {
            session.savePicture(picture);
        }
    }

    @Override
    public void sheet(Sheet sheet) {
        text.print((afterSheet ? "\n" : "") + sheet.text());
        afterSheet = true;
    }

    @Override
    public void table(String title, Table table) {
        write(table, text);
    }

    @Override
    public void warn(Diagnostic warning) {
        terminal.show(warning);
    }

    @Override
    public void notice(String notice) {
        text.println(notice);
    }

    @Override
    public void aside(String notice) {
        terminal.err().println(notice);
    }

    @Override
    public boolean explore(Exploration offer, Session session) {
        return windows.explore(offer);
    }

    @Override
    public Progress progress(String task) {
        return terminal.interactive() ? new ProgressBars(task, terminal.err()) : Progress.NONE;
    }

    static void write(Table table, PrintStream out) {
        try {
            Csv.write(table, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
