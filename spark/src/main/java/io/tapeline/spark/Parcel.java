package io.tapeline.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * A value as bytes, which each JVM unpacks once. Every task of an executor thus shares one problem and its compiled
 * derivatives. The bytes are Java's, so they also pass through Kryo, which does not know our classes.
 */
final class Parcel<T> implements Serializable {
    private static final long serialVersionUID = 1;

    /** Stands in the bytes for a value that the receiver has already. */
    private enum Placeholder {
        SHARED
    }

    private final byte[] bytes;
    private transient @Nullable T value;

    /** Leaves {@code shared} out of the bytes. */
    Parcel(T value, @Nullable Object shared) {
        ByteArrayOutputStream buffer = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(buffer) {
            {
                enableReplaceObject(true);
            }

            @Override
            protected Object replaceObject(Object object) {
                return object == shared ? Placeholder.SHARED : object;
            }
        }) {
            out.writeObject(value);
        } catch (NotSerializableException e) {
            throw new IllegalArgumentException(
                    "the work cannot be sent to Spark's executors: it refers to an object of the class "
                            + e.getMessage()
                            + ", which is not Serializable. Check the setup, the listener, any atomic function"
                            + " and the function of a rerecorded problem",
                    e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        bytes = buffer.toByteArray();
    }

    /** The value, with {@code shared} in the place of what was left out. */
    @SuppressWarnings("unchecked") // the constructor wrote a T
    synchronized T open(@Nullable Object shared) {
        if (value == null) {
            try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes)) {
                {
                    enableResolveObject(true);
                }

                /** Spark gives a task the class loader that has the user's jars. */
                @Override
                protected Class<?> resolveClass(ObjectStreamClass type) throws IOException, ClassNotFoundException {
                    try {
                        return Class.forName(
                                type.getName(), false, Thread.currentThread().getContextClassLoader());
                    } catch (ClassNotFoundException e) {
                        return super.resolveClass(type);
                    }
                }

                @Override
                protected @Nullable Object resolveObject(Object object) {
                    return object == Placeholder.SHARED ? shared : object;
                }
            }) {
                value = (T) in.readObject();
            } catch (IOException | ClassNotFoundException e) {
                throw new IllegalStateException("the driver and the executors need the same jars: " + e, e);
            }
        }
        return value;
    }
}
