/** Sweeps, ensembles, sensitivity and threads. A batch is a pure function of its scenario, its indices and its seed. */
package org.sirworkbench.batch;
