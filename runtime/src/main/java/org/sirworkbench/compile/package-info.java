/** Model to bytecode. */
package org.sirworkbench.compile;
