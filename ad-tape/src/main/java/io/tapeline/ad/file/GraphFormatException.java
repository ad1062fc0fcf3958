package io.tapeline.ad.file;

import java.io.IOException;

/** A graph file is damaged, too large, or names an atomic function that was not given. The message has the line. */
public final class GraphFormatException extends IOException {
    private static final long serialVersionUID = 1;

    GraphFormatException(String message) {
        super(message);
    }
}
