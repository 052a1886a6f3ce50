/** Eigenvalues, and the sparse linear algebra that Hipparchus lacks. */
package org.sirworkbench.linear;
