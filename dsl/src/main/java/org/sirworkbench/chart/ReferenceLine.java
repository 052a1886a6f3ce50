package org.sirworkbench.chart;

/**
 * A labelled line across a chart, such as the number of beds or the day of a lockdown.
 *
 * @param label may be empty
 */
public record ReferenceLine(String label, double value, boolean vertical) {}
