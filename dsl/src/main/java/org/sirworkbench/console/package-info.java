/** The embedded GroovyConsole. */
package org.sirworkbench.console;
