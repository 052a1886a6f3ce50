/** What a run remembers of its past, for delays and fixed stays: the method of steps. */
package org.sirworkbench.delay;
