/** Likelihoods, optimisation and MCMC. */
package org.sirworkbench.fit;
