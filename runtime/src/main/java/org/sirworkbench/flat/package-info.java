/** The flat model: numbered cells and their formulas, as plain data. */
package org.sirworkbench.flat;
