/** Flows worked out from equations. */
package org.sirworkbench.flow;
