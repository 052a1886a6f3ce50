/** The methods that a scenario can choose, with their properties. */
package org.sirworkbench.settings;
