/** The words of the language. Where output goes (window, console, file, report) is one interface, {@link Output}. */
package org.sirworkbench.script;
