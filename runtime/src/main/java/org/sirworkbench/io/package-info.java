/** Reading text files, and writing files whole or not at all. */
package org.sirworkbench.io;
