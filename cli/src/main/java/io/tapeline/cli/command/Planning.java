package io.tapeline.cli.command;

import io.tapeline.cli.input.CasesFile;
import io.tapeline.cli.input.TextFile;
import io.tapeline.mpc.Plan;
import io.tapeline.mpc.Settings;
import java.util.List;
import java.util.function.Supplier;

/** How {@code plan} reads and solves the cases of one controller. */
interface Planning extends AutoCloseable {
    /** The names of the two controls that are printed. */
    String controlNames();

    List<CasesFile.Case> read(TextFile file, Settings settings);

    void warmUp(CasesFile.Case first);

    /** Does all that need not be timed, and returns the solve. */
    Supplier<Plan> prepare(CasesFile.Case problem);

    /** The first of the printed controls. The acceleration is the other. */
    int steeringIndex();

    @Override
    void close();
}
