/** Markov chain Monte Carlo for any density that is cheaper to work out at many points together. */
package org.sirworkbench.mcmc;
