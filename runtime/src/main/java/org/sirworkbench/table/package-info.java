/** Columns of results, and CSV. */
package org.sirworkbench.table;
