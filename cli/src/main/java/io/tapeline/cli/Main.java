package io.tapeline.cli;

import io.tapeline.cli.command.Commands;
import java.util.List;

/** The entry point of the {@code tapeline} command. */
public final class Main {
    private Main() {}

    /** Runs the command that the arguments name, and exits with its status. */
    public static void main(String[] arguments) {
        Commands.exit(List.of(), arguments);
    }
}
