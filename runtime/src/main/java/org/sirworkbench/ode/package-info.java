/** One driver (stops, events, rows, peaks) over interchangeable integrators. */
package org.sirworkbench.ode;
