/** The results of one scenario: values, statistics and equilibria. */
package org.sirworkbench.analysis;
