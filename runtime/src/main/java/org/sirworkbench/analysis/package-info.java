/** Results and statistics of a run, R0 and equilibria. */
package org.sirworkbench.analysis;
