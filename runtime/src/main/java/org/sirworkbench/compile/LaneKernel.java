package org.sirworkbench.compile;

/** Generated code that works on many runs side by side: each cell is an array with one entry, or lane, for each run. */
public interface LaneKernel {
    void run(double[][] cells, int lanes);
}
