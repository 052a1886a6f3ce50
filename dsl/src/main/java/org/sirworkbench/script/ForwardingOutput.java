package org.sirworkbench.script;

import java.nio.file.Path;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.work.Progress;

/** Passes on printing, warnings and progress, and leaves results to a subclass. */
public abstract class ForwardingOutput implements Output {
    protected final Output outer;

    protected ForwardingOutput(Output outer) {
        this.outer = outer;
    }

    @Override
    public void print(String text) {
        outer.print(text);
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
    public void saved(Path file) {
        outer.saved(file);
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
