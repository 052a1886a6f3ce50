/** What is read from the steps of a run: rows, counts, peaks and curves. */
package org.sirworkbench.run.observe;
