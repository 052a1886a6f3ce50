/** Time spans, grids and calendars. */
package org.sirworkbench.time;
