/** The explorer as a web page: its file, and the markup of each view. */
package org.sirworkbench.page;
