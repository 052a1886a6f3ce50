package org.sirworkbench.cli;

/** The command was given wrongly. */
final class Usage extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Usage(String message) {
        super(message);
    }
}
