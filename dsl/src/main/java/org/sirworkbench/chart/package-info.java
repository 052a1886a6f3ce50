/** Drawing charts: axes, marks and legends. */
package org.sirworkbench.chart;
