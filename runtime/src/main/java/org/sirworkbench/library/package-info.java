/** The built-in models, written with the public builder. */
package org.sirworkbench.library;
