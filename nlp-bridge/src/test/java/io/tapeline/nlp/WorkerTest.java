package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.atomic.Checkpoint;
import io.tapeline.nlp.ampl.NlFile;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Tapes, problems and instances go to another JVM, and results come back. */
class WorkerTest {
    /** The worker: it answers a tape with its gradient at (2, 3), and an instance with its result. */
    public static void main(String[] arguments) throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new ObjectInputStream(System.in);
                ObjectOutputStream out = new ObjectOutputStream(System.out)) {
            for (Object job : (Object[]) in.readObject()) {
                out.writeObject(
                        job instanceof Tape tape
                                ? tape.gradient().compile().evaluate(new double[] {2, 3})
                                : solve((Instance) job));
            }
        }
    }

    private static Result solve(Instance instance) {
        try (Solver solver = instance.problem().solver(SolverKind.BUILTIN)) {
            return solver.solve(instance);
        }
    }

    @Test
    @Timeout(60)
    void aWorkerGivesTheSameBits() throws IOException, ClassNotFoundException {
        Checkpoint square = Checkpoint.of("square", Tape.record(new double[1], x -> new Ad[] {x[0].times(x[0])}));
        Tape tape = Tape.record(new double[2], x -> new Ad[] {square.apply(new Ad[] {x[0]})[0].times(x[1])});
        StagedProblem staged = StagedProblem.builder(
                        1, 1, s -> new Ad[] {sin(s.states()[0]).plus(s.controls()[0])})
                .cost(s -> pow(s.states()[0], 2).plus(pow(s.controls()[0], 2)))
                .build(5);
        List<Instance> instances = List.of(
                Problem.record(m -> m.minimize(pow(m.variable("a", 0, -1, 1).minus(m.parameter("p", 0)), 2)))
                        .instance()
                        .setParameter("p", 0.25),
                staged.instance().fixVariable(0, 1),
                NlFile.read(Path.of("../test-data/nl/hs71.nl")).instance());
        List<Result> here = instances.stream().map(WorkerTest::solve).toList();

        Process worker = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        WorkerTest.class.getName())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (ObjectOutputStream out = new ObjectOutputStream(worker.getOutputStream())) {
            out.writeObject(Stream.concat(Stream.of(tape), instances.stream()).toArray());
        }
        try (ObjectInputStream in = new ObjectInputStream(worker.getInputStream())) {
            assertThat((double[]) in.readObject()).containsExactly(12, 4);
            for (Result expected : here) {
                Result result = (Result) in.readObject();
                assertThat(result.status()).isEqualTo(Status.SOLVED);
                assertThat(result.variables()).containsExactly(expected.variables());
            }
        }
    }
}
