/** Values and expressions as bytes, for another process of the same build. */
package org.sirworkbench.transfer;
