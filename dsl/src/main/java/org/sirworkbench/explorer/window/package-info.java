/** The slider window. */
package org.sirworkbench.explorer.window;
