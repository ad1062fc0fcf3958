package io.tapeline.nlp.ampl;

import java.io.IOException;

/** An {@code .nl} file is damaged or too large, or has a feature that cannot be read. The message has the place. */
public final class NlFormatException extends IOException {
    private static final long serialVersionUID = 1;

    private final boolean unsupported;

    NlFormatException(String message, boolean unsupported) {
        super(message);
        this.unsupported = unsupported;
    }

    /** Whether the file may be sound, but uses a feature that a continuous solver does not have. */
    public boolean isUnsupported() {
        return unsupported;
    }
}
