/** Eigenvalues, and the linear algebra that Hipparchus lacks. */
package org.sirworkbench.linear;
