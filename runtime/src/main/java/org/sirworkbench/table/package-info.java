/** Columns of results and data; reading and writing them. */
package org.sirworkbench.table;
