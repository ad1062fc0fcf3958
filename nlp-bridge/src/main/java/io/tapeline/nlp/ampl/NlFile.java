package io.tapeline.nlp.ampl;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.nlp.GeneralProblem;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Result;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * A model read from an {@code .nl} file, as AMPL, Pyomo and JuMP write them. It is immutable and can be shared by
 * threads.
 *
 * <pre>{@code
 * NlFile model = NlFile.read(Path.of("hs71.nl"));
 * try (Solver solver = model.problem().solver(SolverKind.BUILTIN)) {
 *     Result result = solver.solve(model.instance());
 *     Files.writeString(Path.of("hs71.sol"), model.solutionText(result));
 * }
 * }</pre>
 */
public final class NlFile {
    private static final int GZIP_MAGIC = 0x1F;

    /** The kind of item to which an AMPL suffix attaches its values. */
    public enum SuffixKind {
        /** The suffix has one value for each variable. */
        VARIABLE,
        /** The suffix has one value for each constraint. */
        CONSTRAINT,
        /** The suffix has one value for each objective. */
        OBJECTIVE,
        /** The suffix has a single value for the whole problem. */
        PROBLEM
    }

    private final Segments content;
    private final @Nullable List<String> variableNames;
    private final @Nullable List<String> constraintNames;
    private final int objective;
    private final boolean relaxed;
    private final GeneralProblem problem;

    private NlFile(
            Segments content,
            @Nullable List<String> variableNames,
            @Nullable List<String> constraintNames,
            int objective,
            boolean relaxed) {
        this.relaxed = relaxed;
        this.content = content;
        this.variableNames = variableNames;
        this.constraintNames = constraintNames;
        this.objective = objective;
        int count = content.header.objectives;
        Simplifier builder = Simplifier.extending(content.graph);
        int[] outputs = new int[1 + content.header.constraints];
        Arrays.setAll(
                outputs,
                i -> i > 0
                        ? content.graph.output(count + i - 1)
                        : count > 0 ? content.graph.output(objective) : builder.constant(0));
        Tape tape = Tapes.of(builder.view(outputs), new double[0]);
        problem = (count > 0 && content.maximizes[objective] ? Problem.maximizing(tape) : Problem.of(tape))
                .withNames(variableNames, constraintNames);
    }

    /**
     * Reads an {@code .nl} file in text or binary form, gzipped or not, and selects its first objective. Variables and
     * constraints take their names from the {@code .col} and {@code .row} files of the same name, if those exist and
     * have enough lines.
     *
     * @throws NlFormatException if the file is damaged or too large, or has logical constraints or imported functions
     * @throws IOException if a file cannot be read
     */
    public static NlFile read(Path file) throws IOException {
        Segments content;
        try (InputStream raw = new BufferedInputStream(Files.newInputStream(file))) {
            raw.mark(1);
            boolean zipped = raw.read() == GZIP_MAGIC;
            raw.reset();
            try (InputStream in = zipped ? unzipped(raw, file) : raw) {
                content = new Segments(new Source(in, file.toString()));
            }
        }
        return new NlFile(
                content,
                names(file, ".col", content.header.variables),
                names(file, ".row", content.header.constraints),
                0,
                false);
    }

    /** Returns the file's name without its directory, and without the ending {@code .nl} or {@code .nl.gz}. */
    public static String nameOf(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("(?i)(\\.nl)?(\\.gz)?$", "");
    }

    /** Returns the number of objectives in the file. If it has none, the problem's objective is the constant 0. */
    public int objectiveCount() {
        return content.header.objectives;
    }

    /**
     * Returns a copy of this model that optimizes another of the file's objectives. The copy has its own
     * {@link #problem()}.
     *
     * @param index from 0 to {@code objectiveCount() - 1}; 0 is also allowed if the file has no objective
     * @throws IllegalArgumentException if there is no such objective
     */
    public NlFile withObjective(int index) {
        if (index < 0 || index >= Math.max(1, objectiveCount())) {
            throw new IllegalArgumentException("there is no such objective: the model has " + objectiveCount());
        }
        return new NlFile(content, variableNames, constraintNames, index, relaxed);
    }

    /**
     * Returns the continuous relaxation of this model, in which integer variables may take any value within their
     * bounds. The relaxation has its own {@link #problem()}.
     */
    public NlFile withIntegersRelaxed() {
        return new NlFile(content, variableNames, constraintNames, objective, true);
    }

    /**
     * Returns the model's objective and constraint functions, which can be evaluated even if it has
     * {@link #unsupported()} features. The file's bounds and start are not part of the problem, so get an instance from
     * {@link #instance()} and not from {@link Problem#instance()}.
     */
    public GeneralProblem problem() {
        return problem;
    }

    /** Returns a copy of the file's starting point, with one entry for each variable, and 0 where it gives none. */
    public double[] start() {
        return content.start.clone();
    }

    /**
     * Describes each feature that keeps the model from being solved: integer variables, complementarity constraints,
     * special ordered sets, or bounds that cross. The list is unmodifiable, and empty if the model can be solved.
     */
    public List<String> unsupported() {
        long integers = relaxed ? 0 : content.header.integers;
        return Stream.concat(
                        Stream.of("integer variables (" + integers + ")").filter(text -> integers > 0),
                        content.unsupported.stream())
                .toList();
    }

    /**
     * Returns a copy of a suffix's values, or an empty optional if the file has no such suffix. The array has one entry
     * for each item of the given kind, which is 0 where the file gives no value.
     */
    @SuppressWarnings("EnumOrdinal") // AMPL's numbering
    public Optional<double[]> suffix(SuffixKind kind, String name) {
        return Optional.ofNullable(content.suffixes.get(kind.ordinal() + name)).map(double[]::clone);
    }

    /**
     * Creates an instance with the file's bounds and starting point, for a cold start. The positive values of the
     * suffix {@code scaling_factor} become its scaling factors, limited to the range from 1e-20 to 1e20.
     *
     * @throws IllegalStateException if the model has {@link #unsupported()} features
     */
    public Instance instance() {
        if (!unsupported().isEmpty()) {
            throw new IllegalStateException("not supported: " + String.join(", ", unsupported()));
        }
        Instance instance = problem.instance()
                .setVariableBounds(content.variables.lower, content.variables.upper)
                .setConstraintBounds(content.constraints.lower, content.constraints.upper)
                .setStart(content.start);
        forEachScalingFactor(SuffixKind.VARIABLE, instance::setVariableScaling);
        forEachScalingFactor(SuffixKind.CONSTRAINT, instance::setConstraintScaling);
        forEachScalingFactor(SuffixKind.OBJECTIVE, (index, factor) -> {
            if (index == objective) {
                instance.setObjectiveScaling(factor);
            }
        });
        return instance;
    }

    /**
     * Creates an instance with the file's bounds, starting point and scaling factors, for a warm start. The multipliers
     * come from the file's dual values and its suffixes {@code ipopt_zL_in} and {@code ipopt_zU_in}, and are 0 where
     * the file gives none.
     *
     * @throws IllegalStateException if the model has {@link #unsupported()} features
     */
    public Instance warmInstance() {
        double sign = problem.maximizes() ? -1 : 1;
        Function<String, double[]> bound =
                name -> Arrays.stream(suffix(SuffixKind.VARIABLE, name).orElse(new double[content.start.length]))
                        .map(Math::abs)
                        .toArray();
        double[] multipliers =
                Arrays.stream(content.duals).map(dual -> -sign * dual).toArray();
        return instance()
                .setWarmStart(content.start, multipliers, bound.apply("ipopt_zL_in"), bound.apply("ipopt_zU_in"));
    }

    /**
     * Returns the text of the {@code .sol} file for a result of this model. It holds the result's explanation, its
     * status code, its point, and any multipliers in AMPL's sign convention.
     *
     * @throws IllegalArgumentException if the result has another number of variables than this model
     */
    public String solutionText(Result result) {
        Sizes.require("the result", result.variables().length, problem.variableCount(), "model", "variables");
        return SolText.of(content.header, objective, problem.maximizes(), result);
    }

    private void forEachScalingFactor(SuffixKind kind, BiConsumer<Integer, Double> setter) {
        double[] factors = suffix(kind, "scaling_factor").orElse(new double[0]);
        for (int i = 0; i < factors.length; i++) {
            if (factors[i] > 0) {
                setter.accept(i, Math.max(1e-20, Math.min(1e20, factors[i])));
            }
        }
    }

    private static InputStream unzipped(InputStream raw, Path file) throws IOException {
        try {
            return new GZIPInputStream(raw, 1 << 16);
        } catch (EOFException | ZipException e) {
            throw new NlFormatException(file + ": the gzip data are damaged or cut off", false);
        }
    }

    /** A file with too few lines is left over from another model, and is ignored. */
    private static @Nullable List<String> names(Path model, String ending, int count) throws IOException {
        Path file = model.resolveSibling(nameOf(model) + ending);
        if (!Files.isRegularFile(file) || Files.size(file) > 20 * Source.MAX_ENTRIES) {
            return null;
        }
        List<String> lines = new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
                .replace("\uFEFF", "")
                .lines()
                .limit(count)
                .map(String::strip)
                .toList();
        return lines.size() == count ? lines : null;
    }
}
