/** What the explorer shows for a setting of its controls, whether in a window or on a page. */
package org.sirworkbench.explorer;
