package org.sirworkbench.compile;

/** Generated code that works on one array of cells. */
public interface Kernel {
    void run(double[] cells);
}
