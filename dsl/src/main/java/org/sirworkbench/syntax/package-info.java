/** The AST transform that lifts equations; error rendering. */
package org.sirworkbench.syntax;
