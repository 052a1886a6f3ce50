/** Expression trees: evaluate, bound, differentiate, print. */
package org.sirworkbench.expr;
