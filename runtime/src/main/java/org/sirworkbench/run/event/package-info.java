/** The timeline of a run: stops, events and triggers. */
package org.sirworkbench.run.event;
