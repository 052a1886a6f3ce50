/** Exact and binomial runs. */
package org.sirworkbench.stochastic;
