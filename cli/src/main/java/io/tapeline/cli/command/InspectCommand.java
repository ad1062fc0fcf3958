package io.tapeline.cli.command;

import io.tapeline.cli.output.JsonLine;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.ProblemEvaluator;
import io.tapeline.nlp.ampl.NlFile;
import io.tapeline.sparse.SparseMatrix;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "inspect",
        description = "Prints the sizes and sparsity of AMPL models, and their values at the start.",
        footer = "%nExample: tapeline inspect test-data/nl/hs71.nl")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class InspectCommand implements Callable<Integer> {
    private static final List<String> FIELDS =
            List.of("n", "m", "f0", "grad_norm0", "con_norm0", "jac_norm0", "hess_norm0");

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "MODEL.nl", arity = "1..*", description = "Text or binary, gzipped or not.")
    List<Path> files;

    @Option(names = "--json", description = "Print a JSON line for each model.")
    boolean json;

    @Override
    public Integer call() {
        return ModelFiles.forEach(spec.commandLine(), files, json ? FIELDS : null, (file, signal) -> inspect(file));
    }

    private int inspect(Path file) {
        NlFile model = ModelFiles.read(file);
        Problem problem = model.problem();
        ProblemEvaluator at = problem.evaluator();
        double sign = problem.maximizes() ? -1 : 1;
        at.evaluate(
                model.start(),
                sign,
                DoubleStream.generate(() -> 1).limit(problem.constraintCount()).toArray());
        double[] figures = {
            0 + sign * at.objective(),
            norm(at.gradient()),
            norm(at.constraints()),
            norm(at.jacobian()),
            norm(SparseMatrix.of(at.hessianPattern(), at.hessian()).mirrored().values())
        };
        String name = NlFile.nameOf(file);
        String sense = problem.maximizes() ? "max" : "min";
        String unsupported = String.join(", ", model.unsupported());
        if (json) {
            JsonLine line = new JsonLine()
                    .text("name", name)
                    .count("n", problem.variableCount())
                    .count("m", problem.constraintCount());
            IntStream.range(0, figures.length).forEach(i -> line.number(FIELDS.get(2 + i), figures[i]));
            line.text("sense", sense).count("nnz_jac", at.jacobian().length).count("nnz_hess", at.hessian().length);
            spec.commandLine().getOut().println(unsupported.isEmpty() ? line : line.text("unsupported", unsupported));
            return Commands.DONE;
        }
        spec.commandLine()
                .getOut()
                .print(String.format(
                        Locale.ROOT,
                        """
                %s: %simize, %d variables, %d constraints
                  nonzeros      %d in the Jacobian, %d in the Hessian's lower triangle
                  at the start  objective %s
                  its norms     gradient %s, constraints %s, Jacobian %s, Hessian %s
                %s""",
                        Commands.printable(name),
                        sense,
                        problem.variableCount(),
                        problem.constraintCount(),
                        at.jacobian().length,
                        at.hessian().length,
                        figures[0],
                        figures[1],
                        figures[2],
                        figures[3],
                        figures[4],
                        unsupported.isEmpty() ? "" : "  not supported by solve: " + unsupported + "\n"));
        return Commands.DONE;
    }

    /** Scaled, so that the squares neither overflow nor vanish. */
    private static double norm(double[] values) {
        double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
        if (largest == 0 || !Double.isFinite(largest)) {
            return largest;
        }
        double scale = Math.scalb(1.0, Math.getExponent(largest));
        return scale
                * Math.sqrt(Arrays.stream(values)
                        .map(value -> (value / scale) * (value / scale))
                        .sum());
    }
}
