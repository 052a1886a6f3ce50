/** Kernels from a flat model: for one run, for lanes of runs, and for random events. */
package org.sirworkbench.compile;
