/** XChart figures, typeset equations, diagrams. */
package org.sirworkbench.chart;
