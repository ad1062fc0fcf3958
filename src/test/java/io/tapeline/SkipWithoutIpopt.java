package io.tapeline;

import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.opentest4j.TestAbortedException;

/**
 * Lets {@code mvn install} pass where Ipopt is not installed, by skipping the tests that fail for that reason. The
 * profile {@code checks} turns it off.
 */
public final class SkipWithoutIpopt implements TestExecutionExceptionHandler {
    @Override
    public void handleTestExecutionException(ExtensionContext context, Throwable thrown) throws Throwable {
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (String.valueOf(cause.getMessage()).contains("Ipopt is not installed")) {
                throw new TestAbortedException("Ipopt is not installed", thrown);
            }
        }
        throw thrown;
    }
}
