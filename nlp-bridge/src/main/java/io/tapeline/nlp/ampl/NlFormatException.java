package io.tapeline.nlp.ampl;

import java.io.IOException;

/**
 * Thrown when an {@code .nl} file is damaged or too large, or uses a feature that cannot be read. The message names the
 * file and, where it is known, the place in it.
 */
public final class NlFormatException extends IOException {
    private static final long serialVersionUID = 1;

    private final boolean unsupported;

    NlFormatException(String message, boolean unsupported) {
        super(message);
        this.unsupported = unsupported;
    }

    /** Returns true if the file may be valid but uses an unsupported feature, such as logical constraints. */
    public boolean isUnsupported() {
        return unsupported;
    }
}
