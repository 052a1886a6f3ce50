/** The sir command. */
package org.sirworkbench.cli;
