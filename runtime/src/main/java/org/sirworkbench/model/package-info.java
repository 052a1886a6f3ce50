/** Models and scenarios as the user wrote them, and the checks on their names. */
package org.sirworkbench.model;
