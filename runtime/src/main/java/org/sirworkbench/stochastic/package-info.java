/** Exact and binomial simulation. */
package org.sirworkbench.stochastic;
