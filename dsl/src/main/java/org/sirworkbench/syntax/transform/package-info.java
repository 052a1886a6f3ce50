/** Compiling a script, and lifting its equations from Groovy's syntax tree. */
package org.sirworkbench.syntax.transform;
