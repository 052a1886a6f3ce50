/** Reads a model as an epidemic: who is infected, the disease-free state, reproduction numbers and thresholds. */
package org.sirworkbench.reproduction;
