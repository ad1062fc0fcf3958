package io.tapeline.cli.command;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.output.OutputFile;
import io.tapeline.cli.output.SolveFormats;
import io.tapeline.nlp.ampl.NlFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** {@code tapeline MODEL -AMPL [key=value...]}: how AMPL, Pyomo and JuMP call a solver. */
final class AmplMode {
    static final String FLAG = "-AMPL";
    /** Options are also read from these, in this order. Scripts that were written for Ipopt set the first. */
    static final List<String> VARIABLES = List.of("ipopt_options", "tapeline_options");

    private AmplMode() {}

    /** The status is 0 once the solution is written, whatever it says: callers read the outcome from there. */
    static int run(PrintWriter out, PrintWriter err, List<String> arguments, String environment) {
        List<String> words =
                arguments.stream().filter(word -> !word.equals(FLAG)).toList();
        if (words.isEmpty()) {
            throw new InputException("usage: tapeline MODEL -AMPL [key=value...]");
        }
        // AMPL passes the name without its ending.
        Path model = Path.of(words.get(0).matches("(?i).*\\.nl(\\.gz)?") ? words.get(0) : words.get(0) + ".nl");
        Path solution = model.resolveSibling(NlFile.nameOf(model) + ".sol");
        OutputFile.check(solution);
        try {
            Files.deleteIfExists(solution); // after a refusal, an old one would pass for the answer
        } catch (IOException e) {
            throw new InputException("replace", solution, e);
        }
        ModelOptions options =
                new ModelOptions(List.of(environment, ModelOptions.joined(words.subList(1, words.size()))), out, err);
        return ModelFiles.withinHeap(model, signal -> {
            ModelOptions.Outcome outcome = options.solve(model, solution, signal);
            out.println("Tapeline (" + options.solver() + "): " + SolveFormats.headline(outcome.result()));
            if (outcome.search() != null) {
                out.print(SolveFormats.text(outcome.search()));
                out.flush();
            }
            return Commands.DONE;
        });
    }
}
