package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;

/** An instance as bytes for another JVM of the same version. It brings its problem along. */
public final class SendToWorker {
    private SendToWorker() {}

    public static void main(String[] arguments) throws IOException, ClassNotFoundException {
        Problem problem = Problem.record(m -> m.minimize(pow(m.variable("a", 0).minus(m.parameter("p", 0)), 2)));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(problem.instance().setParameter("p", 3));
        }

        Instance job = (Instance) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        try (Solver solver = job.problem().solver(SolverKind.BUILTIN)) {
            System.out.println(solver.solve(job).variable("a")); // => 3.0
        }
    }
}
