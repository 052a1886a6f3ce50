/** A script's text: its places, its slips of notation, and errors shown against it. */
package org.sirworkbench.syntax;
