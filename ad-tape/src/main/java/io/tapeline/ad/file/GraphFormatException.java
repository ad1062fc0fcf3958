package io.tapeline.ad.file;

import java.io.IOException;

/**
 * Thrown when a graph file is malformed, is too large, or names an atomic function that the reader was not given. The
 * message includes the line number.
 */
public final class GraphFormatException extends IOException {
    private static final long serialVersionUID = 1;

    GraphFormatException(String message) {
        super(message);
    }
}
