/** The built-in models. */
package org.sirworkbench.library;
