package org.sirworkbench.script.words;

import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.explorer.Exploration;
import org.sirworkbench.page.Page;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.report.Report;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.ForwardingOutput;
import org.sirworkbench.script.Output;
import org.sirworkbench.script.Session;
import org.sirworkbench.table.Table;

/** Sends what is shown into a report. */
final class ReportOutput extends ForwardingOutput {
    private final Report report;
    private final boolean echo;

    /** @param echo whether tables also go where they went before */
    ReportOutput(Report report, Output outer, boolean echo) {
        super(outer);
        this.report = report;
        this.echo = echo;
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

    /** A scenario that no page can run gets the summary and plot of a run with no display. */
    @Override
    public boolean explore(Exploration offer, Session session) {
        try {
            report.live(new Page(offer).live(this::aside));
            return true;
        } catch (SirException refusal) {
            Diagnostic why = refusal.diagnostics().get(0);
            session.warn(Diagnostic.warning(
                    why.code(), why.at(), "the report has no sliders here: " + why.message(), why.remedy()));
            return false;
        }
    }
}
