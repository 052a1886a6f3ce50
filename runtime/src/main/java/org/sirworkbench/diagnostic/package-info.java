/** Errors and warnings as data: a code, a place, what went wrong and what to do. */
package org.sirworkbench.diagnostic;
