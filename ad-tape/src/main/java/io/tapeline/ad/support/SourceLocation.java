package io.tapeline.ad.support;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the line of the user's source that is recording. */
public final class SourceLocation {
    private static final StackWalker WALKER = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    private SourceLocation() {}

    /** As in a stack trace, so that an IDE makes it a link. */
    public static @Nullable String line() {
        return WALKER.walk(frames -> frames.filter(frame -> !isLibrary(frame.getDeclaringClass()))
                .findFirst()
                .map(frame -> (frame.getClassName() + "." + frame.getMethodName() + "(" + frame.getFileName() + ":"
                                + frame.getLineNumber() + ")")
                        .intern())
                .orElse(null));
    }

    private static boolean isLibrary(Class<?> type) {
        String name = type.getName();
        return name.startsWith("java.")
                || name.startsWith("org.apache.commons.math3.")
                || (name.startsWith("io.tapeline.ad.")
                        && Objects.equals(type.getProtectionDomain(), SourceLocation.class.getProtectionDomain()));
    }
}
