/** Pictures on screen. */
package org.sirworkbench.window;
