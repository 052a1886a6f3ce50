/** Distributions, random streams and summaries of samples. */
package org.sirworkbench.stats;
