/** Tables for reading, and the reports that gather them. */
package org.sirworkbench.report;
