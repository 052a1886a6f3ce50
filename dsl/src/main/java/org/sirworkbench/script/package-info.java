/** A running script: its session, its functions, and where its output goes. */
package org.sirworkbench.script;
