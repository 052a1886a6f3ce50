/** Formulas multiplied out into terms, so that naming or factoring a part changes nothing. */
package org.sirworkbench.flat.terms;
