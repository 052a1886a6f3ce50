package org.sirworkbench.script;

import org.sirworkbench.picture.Picture;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.table.Table;

/** Drops results. */
final class QuietOutput extends ForwardingOutput {
    QuietOutput(Output outer) {
        super(outer);
    }

    @Override
    public void picture(Picture picture, Session session) {}

    @Override
    public void sheet(Sheet sheet) {}

    @Override
    public void table(String title, Table table) {}
}
