package org.sirworkbench.diagnostic;

/** Hears how far long work has come. It may be called from any thread. */
@FunctionalInterface
public interface Progress {
    /** Tells nobody. */
    Progress NONE = (done, total) -> {};

    void update(long done, long total);
}
