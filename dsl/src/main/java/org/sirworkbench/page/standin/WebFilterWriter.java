package org.sirworkbench.page.standin;

import java.io.IOException;
import java.io.Writer;

/** The base class of FastCSV's buffers. */
public abstract class WebFilterWriter extends Writer {
    protected final Writer out;

    protected WebFilterWriter(Writer out) {
        this.out = out;
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
