/** Sweeps, ensembles and sensitivity. */
package org.sirworkbench.batch;
