package io.tapeline.nlp.interior;

import io.tapeline.nlp.options.OptionValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The built-in solver's options, under the names that Ipopt has for them. They are set before a solver is made. */
public final class InteriorOptions {
    private static final double NO_LIMIT = Double.POSITIVE_INFINITY;
    private static final int MAX_HISTORY = 1000;

    double tol = 1e-8;
    double constrViolTol = 1e-4;
    double dualInfTol = NO_LIMIT;
    double complInfTol = NO_LIMIT;
    double acceptableTol = 1e-6;
    int acceptableIter = 15;
    double acceptableConstrViolTol = NO_LIMIT;
    double acceptableDualInfTol = NO_LIMIT;
    double acceptableComplInfTol = NO_LIMIT;
    double acceptableObjChangeTol = NO_LIMIT;
    double divergingIteratesTol = 1e20;
    int maxIter = 3000;
    boolean limitedMemory;
    int limitedMemoryMaxHistory = 6;
    final Push coldPush = new Push(1e-2, 1e-2);
    final Push warmPush = new Push(1e-9, 1e-9);
    double warmStartMultBoundPush = 1e-9;
    double boundMultInitVal = 1;
    double constrMultInitMax;
    double boundRelaxFactor = 1e-8;
    double objScalingFactor = 1;
    double nlpScalingMaxGradient = 100;
    double nlpScalingMinValue = 1e-8;
    double barrierTolFactor = 10;
    double muLinearDecreaseFactor = 0.2;
    double muSuperlinearDecreasePower = 1.5;
    double tauMin = 0.99;
    int maxSoc = 4;

    private final boolean staged;
    private int printLevel;
    // These are null where the default depends on the solve.
    private @Nullable Double muInit;
    private @Nullable Boolean adaptive;
    private @Nullable ScalingMethod scalingMethod;

    /** Over the stages of a control problem, estimating the first multipliers costs more iterations than it saves. */
    public InteriorOptions(boolean staged) {
        this.staged = staged;
        constrMultInitMax = staged ? 0 : 1000;
    }

    /**
     * Returns false for an option that the built-in solver does not have.
     *
     * @throws IllegalArgumentException if the value does not suit the option
     */
    public boolean set(String name, OptionValue value) {
        switch (name) {
            case "tol" -> tol = value.positive();
            case "constr_viol_tol" -> constrViolTol = value.positive();
            case "dual_inf_tol" -> dualInfTol = value.positive();
            case "compl_inf_tol" -> complInfTol = value.positive();
            case "acceptable_tol" -> acceptableTol = value.positive();
            case "acceptable_iter" -> acceptableIter = value.count(Integer.MAX_VALUE);
            case "acceptable_constr_viol_tol" -> acceptableConstrViolTol = value.positive();
            case "acceptable_dual_inf_tol" -> acceptableDualInfTol = value.positive();
            case "acceptable_compl_inf_tol" -> acceptableComplInfTol = value.positive();
            case "acceptable_obj_change_tol" -> acceptableObjChangeTol = value.notNegative();
            case "diverging_iterates_tol" -> divergingIteratesTol = value.positive();
            case "max_iter" -> maxIter = value.count(Integer.MAX_VALUE);
            case "print_level" -> printLevel = value.count(12);
            case "hessian_approximation" -> limitedMemory = value.choice("exact", "limited-memory") == 1;
            case "limited_memory_max_history" -> limitedMemoryMaxHistory = value.count(MAX_HISTORY);
            case "bound_push" -> coldPush.bound = value.positive();
            case "bound_frac" -> coldPush.boundFraction = value.fraction();
            case "slack_bound_push" -> coldPush.slack = value.positive();
            case "slack_bound_frac" -> coldPush.slackFraction = value.fraction();
            case "warm_start_bound_push" -> warmPush.bound = value.positive();
            case "warm_start_bound_frac" -> warmPush.boundFraction = value.fraction();
            case "warm_start_slack_bound_push" -> warmPush.slack = value.positive();
            case "warm_start_slack_bound_frac" -> warmPush.slackFraction = value.fraction();
            case "warm_start_mult_bound_push" -> warmStartMultBoundPush = value.positive();
            case "bound_mult_init_val" -> boundMultInitVal = value.positive();
            case "constr_mult_init_max" -> constrMultInitMax = value.notNegative();
            case "bound_relax_factor" -> boundRelaxFactor = value.notNegative();
            case "obj_scaling_factor" -> objScalingFactor = value.notZero();
            case "nlp_scaling_method" ->
                scalingMethod = List.of(ScalingMethod.values())
                        .get(value.choice("none", "user-scaling", "gradient-based", "equilibration-based"));
            case "nlp_scaling_max_gradient" -> nlpScalingMaxGradient = value.positive();
            case "nlp_scaling_min_value" -> nlpScalingMinValue = value.notNegative();
            case "mu_init" -> muInit = value.positive();
            case "mu_strategy" -> adaptive = value.choice("monotone", "adaptive") == 1;
            case "barrier_tol_factor" -> barrierTolFactor = value.positive();
            case "mu_linear_decrease_factor" -> muLinearDecreaseFactor = value.between(0, 1);
            case "mu_superlinear_decrease_power" -> muSuperlinearDecreasePower = value.between(1, 2);
            case "tau_min" -> tauMin = value.between(0, 1);
            case "sb", "honor_original_bounds" ->
                value.choice("no", "yes"); // there is no banner, and bounds always hold
            case "max_soc" -> maxSoc = value.count(Integer.MAX_VALUE);
            default -> {
                return false;
            }
        }
        return true;
    }

    /** Ipopt prints its iterations from level 5 on. */
    public boolean printsIterations() {
        return printLevel >= 5;
    }

    ScalingMethod scalingMethod(boolean userGaveFactors) {
        return scalingMethod != null
                ? scalingMethod
                : userGaveFactors ? ScalingMethod.USER_SCALING : ScalingMethod.GRADIENT_BASED;
    }

    double muInit(boolean warm) {
        return muInit != null ? muInit : warm ? 1e-6 : 0.1;
    }

    /** From a cold start, the adaptive rule solved fewer of the public test problems, but it suits control problems. */
    boolean startsAdaptive(boolean warm) {
        return adaptive != null ? adaptive : staged || warm;
    }
}
