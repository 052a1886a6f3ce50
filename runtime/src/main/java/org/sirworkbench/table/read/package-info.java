/** Reading data as agencies and spreadsheets save them. */
package org.sirworkbench.table.read;
