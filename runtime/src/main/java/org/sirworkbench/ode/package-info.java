/** The integrators, and the run that drives them. */
package org.sirworkbench.ode;
