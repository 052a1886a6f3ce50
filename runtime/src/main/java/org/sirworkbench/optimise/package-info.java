/** The best choices under requirements: the global search, its refinement and its checks. */
package org.sirworkbench.optimise;
