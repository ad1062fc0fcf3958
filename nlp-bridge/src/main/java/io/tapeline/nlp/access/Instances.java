package io.tapeline.nlp.access;

import io.tapeline.nlp.Instance;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Opens an {@link Instance} to the controllers, without a public method that users could come to depend on. */
public final class Instances {
    private static final VarHandle PARAMETERS;

    static {
        try {
            PARAMETERS = MethodHandles.privateLookupIn(Instance.class, MethodHandles.lookup())
                    .findVarHandle(Instance.class, "parameters", double[].class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the inside of Instance is not as expected", e);
        }
    }

    private Instances() {}

    /** Lets a NaN through: a controller must answer one with its fallback, and not with an exception. */
    public static void setUncheckedParameters(Instance instance, double[] values) {
        System.arraycopy(values, 0, (double[]) PARAMETERS.get(instance), 0, values.length);
    }
}
