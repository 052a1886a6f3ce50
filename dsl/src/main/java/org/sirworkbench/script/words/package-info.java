/** The words of the language, and the interpreter that runs a script with them. */
package org.sirworkbench.script.words;
