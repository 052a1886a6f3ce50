/** Equations and diagrams. */
package org.sirworkbench.typeset;
