/** What to draw for each kind of result. */
package org.sirworkbench.plot;
