/** What the words return. */
package org.sirworkbench.script.results;
