/** Faults and warnings as data: what went wrong, where, and what to do about it. */
package org.sirworkbench.diagnostic;
