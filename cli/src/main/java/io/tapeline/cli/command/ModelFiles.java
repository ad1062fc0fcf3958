package io.tapeline.cli.command;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.output.JsonLine;
import io.tapeline.nlp.ampl.NlFile;
import io.tapeline.nlp.ampl.NlFormatException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** What {@code solve} and {@code inspect} share: they go through many models, and a bad one does not stop the rest. */
final class ModelFiles {
    private ModelFiles() {}

    /** Reads a model, turning a user's mistake into an {@link InputException}. */
    static NlFile read(Path file) {
        try {
            return NlFile.read(file);
        } catch (NlFormatException e) {
            throw new InputException(String.valueOf(e.getMessage()), e.isUnsupported() ? "unsupported" : "unreadable");
        } catch (IOException e) {
            throw new InputException("read", file, e);
        }
    }

    static void requireSolvable(Path file, NlFile model) {
        if (!model.unsupported().isEmpty()) {
            String advice = model.unsupported().get(0).startsWith("integer")
                    ? "; the option relax_integrality=yes makes integer variables continuous"
                    : "";
            throw new InputException(
                    file + ": not supported: " + String.join(", ", model.unsupported()) + advice, "unsupported");
        }
    }

    /** Runs work on one file. A model that outgrows the heap is the user's problem, and its memory is free again. */
    static int withinHeap(Path file, ToIntFunction<StopSignal> work) {
        try (StopSignal signal = new StopSignal()) {
            return work.applyAsInt(signal);
        } catch (OutOfMemoryError e) {
            throw new InputException(
                    file + ": the model needs more than this JVM's heap of "
                            + (Runtime.getRuntime().maxMemory() >> 20)
                            + " MB; raise it with TAPELINE_JAVA_OPTS=-Xmx...",
                    "too_large");
        }
    }

    /** Returns the worst exit status. A refused file gets a JSON line too, with null in the given fields. */
    static int forEach(
            CommandLine command,
            List<Path> files,
            @Nullable List<String> jsonFields,
            ToIntBiFunction<Path, StopSignal> work) {
        int worst = Commands.DONE;
        for (Path file : files) {
            try {
                worst = Math.max(worst, withinHeap(file, signal -> work.applyAsInt(file, signal)));
            } catch (InputException e) {
                worst = Commands.refuse(command.getErr(), String.valueOf(e.getMessage()));
                if (jsonFields != null) {
                    JsonLine line =
                            new JsonLine().text("name", NlFile.nameOf(file)).text("status", e.status());
                    jsonFields.forEach(field -> line.number(field, Double.NaN));
                    command.getOut().println(line.text("error", String.valueOf(e.getMessage())));
                }
            }
        }
        return worst;
    }
}
