/** The {@code sir} command. */
package org.sirworkbench.cli;
