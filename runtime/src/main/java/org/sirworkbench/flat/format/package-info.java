/** A flat model as bytes. */
package org.sirworkbench.flat.format;
