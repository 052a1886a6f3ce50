/** Anything that can be drawn, its one style, and its files. */
package org.sirworkbench.picture;
