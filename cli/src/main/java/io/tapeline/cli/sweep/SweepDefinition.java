package io.tapeline.cli.sweep;

import io.tapeline.cli.input.TextFile;
import java.io.Serializable;
import java.util.List;

/**
 * All that another JVM needs to set up the same sweep: the command's arguments, and the text of the files they name.
 */
public record SweepDefinition(List<String> arguments, List<TextFile> files) implements Serializable {}
