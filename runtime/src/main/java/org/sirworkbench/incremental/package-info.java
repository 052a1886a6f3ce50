/** Values kept up to date by their changes: long sums, the dependency graph and the sum tree. */
package org.sirworkbench.incremental;
