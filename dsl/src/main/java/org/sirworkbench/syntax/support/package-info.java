/** What compiled scripts call, and how their failures are explained. */
package org.sirworkbench.syntax.support;
