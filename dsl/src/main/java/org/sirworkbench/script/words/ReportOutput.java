package org.sirworkbench.script.words;

import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.report.Report;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Output;
import org.sirworkbench.script.Session;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Progress;

/**
 * Sends what is shown into a report. Printing, warnings and progress still go where they went.
 *
 * @param echo whether tables go there too
 */
record ReportOutput(Report report, Output outer, boolean echo) implements Output {
    @Override
    public void print(String text) {
        outer.print(text);
    }

    @Override
    public void picture(Picture picture, Session session) {
        report.picture(picture);
    }

    @Override
    public void sheet(Sheet sheet) {
        report.sheet(sheet);
        if (echo) {
            outer.sheet(sheet);
        }
    }

    @Override
    public void table(String title, Table table) {
        report.table(title, table);
    }

    @Override
    public void warn(Diagnostic warning) {
        outer.warn(warning);
    }

    @Override
    public void notice(String text) {
        outer.notice(text);
    }

    @Override
    public void aside(String text) {
        outer.aside(text);
    }

    @Override
    public Progress progress(String task) {
        return outer.progress(task);
    }
}
