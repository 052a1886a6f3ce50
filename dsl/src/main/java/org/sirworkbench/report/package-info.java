/** Summaries and tables for reading, and the reports that gather them. */
package org.sirworkbench.report;
