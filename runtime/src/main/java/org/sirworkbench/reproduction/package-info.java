/** A model read as an epidemic: the infected, the disease-free state, R0 and thresholds. */
package org.sirworkbench.reproduction;
