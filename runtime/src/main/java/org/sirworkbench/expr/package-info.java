/** Expression trees: simplify, differentiate, print. */
package org.sirworkbench.expr;
