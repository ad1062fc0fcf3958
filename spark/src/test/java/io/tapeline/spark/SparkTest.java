package io.tapeline.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.tapeline.cli.command.Commands;
import io.tapeline.cli.sweep.LapRunner;
import io.tapeline.examples.SolveOnSpark;
import io.tapeline.nlp.Batch;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Status;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The finished jar in Spark's local mode. {@code scripts/check-spark} tries a real cluster. */
class SparkTest {
    private static final AtomicInteger UNPACKED = new AtomicInteger();

    @TempDir
    Path folder;

    private static final class Counted implements Batch.Setup<Integer> {
        private static final long serialVersionUID = 1;

        @Override
        public void apply(Instance instance, Integer sum) {
            instance.setParameter("sum", sum);
        }

        private Object readResolve() {
            UNPACKED.incrementAndGet();
            return this;
        }
    }

    @BeforeAll
    static void stayOnLoopback() {
        System.setProperty("spark.master", "local[2]");
        System.setProperty("spark.driver.host", "127.0.0.1");
        System.setProperty("spark.ui.enabled", "false");
        System.setProperty("spark.log.level", "OFF");
    }

    @Test
    void solvesHaveTheLocalBitsAndTheProblemIsUnpackedOnce() {
        SparkConf kryo = new SparkConf()
                .setAppName("test")
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
        try (JavaSparkContext spark = new JavaSparkContext(kryo)) {
            assertThat(ClusterCheck.run(spark, 200)).startsWith("200 scenarios and 20 starts agree");

            Instance base = ClusterCheck.wavyChain().instance();
            var sums = spark.parallelize(List.of(1, 2, 3, 4, 5, 6), 6);
            assertThat(SparkSolves.solve(Batch.of(base, new Counted()), sums, (sum, result) -> result.status())
                            .collect())
                    .hasSize(6)
                    .containsOnly(Status.SOLVED);
            assertThat(UNPACKED).hasValue(1);

            Batch<Integer> captive =
                    Batch.of(base, (instance, sum) -> instance.setParameter("sum", folder.getNameCount()));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> SparkSolves.solve(captive, sums, (sum, result) -> sum))
                    .withMessageContaining("SparkTest, which is not Serializable");
        }
    }

    @Test
    void aSweepHasTheLocalRanking() throws IOException {
        Path track = Files.writeString(folder.resolve("bend.csv"), "x,y\n0,0\n40,2\n80,12\n");
        Path settings = Files.writeString(folder.resolve("car.toml"), "w_cte = 900\n");
        Function<String, String[]> arguments = out -> new String[] {
            "sweep",
            "--track",
            track.toString(),
            "--config",
            settings.toString(),
            "--set",
            "w_speed=1,2,3",
            "--noise",
            "--seed",
            "1,2,3,4,5,6",
            "--out",
            folder.resolve(out).toString()
        };

        assertThat(SweepJob.run(new SparkConf().setAppName("test"), arguments.apply("spark.csv")))
                .isZero();
        assertThat(Commands.run(LapRunner.LOCAL, arguments.apply("local.csv"))).isZero();
        assertThat(withoutTimes("spark.csv")).hasSize(19).isEqualTo(withoutTimes("local.csv"));
        assertThat(SweepJob.run(new SparkConf(), "sweep", "--set", "N=1")).isEqualTo(2);
        assertThat(SweepJob.run(new SparkConf(), "drive")).isEqualTo(2);
    }

    @Test
    void theExamplePrintsWhatItsCommentsSay() throws IOException {
        String source = Files.readString(Path.of("../examples/src/spark/java/io/tapeline/examples/SolveOnSpark.java"));
        PrintStream console = System.out;
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        System.setOut(new PrintStream(output, true, StandardCharsets.UTF_8));
        try {
            SolveOnSpark.main(new String[0]);
        } finally {
            System.setOut(console);
        }
        assertThat(output.toString(StandardCharsets.UTF_8).lines())
                .hasSize(2)
                .containsExactlyElementsOf(Pattern.compile("// => (.*)")
                        .matcher(source)
                        .results()
                        .map(match -> match.group(1))
                        .toList());
    }

    @Test
    void theJarHasNoClassThatSparkHas() throws IOException {
        try (JarFile jar = new JarFile("target/tapeline-spark.jar")) {
            assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
                    .isNotEmpty()
                    .allMatch(name -> name.matches("(io/tapeline|org/coinor|com/sun/jna)/.*"));
        }
    }

    private List<String> withoutTimes(String file) throws IOException {
        return Files.readAllLines(folder.resolve(file)).stream()
                .map(line -> line.replaceFirst(",[^,]*,[^,]*(,[^,]*)$", "$1"))
                .toList();
    }
}
