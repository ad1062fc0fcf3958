package io.tapeline.nlp.batch;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Applies a function to a stream on several threads, and hands the outputs over in the order of the inputs. Only a
 * window of inputs is in flight, so the memory does not grow with the stream.
 *
 * <p>The calling thread reads the stream, receives the outputs, and is one of the workers. It therefore seldom has to
 * be woken, which would cost as much as a small solve.
 */
public final class OrderedTasks<I, O> {
    /**
     * Passing a task between cores takes some microseconds, so quick inputs are grouped into tasks of about this
     * length.
     */
    private static final long TASK_NANOS = 1_000_000;

    private record Outputs<O>(List<O> values, long nanos) {}

    private record Task<I, O>(List<I> inputs, FutureTask<Outputs<O>> outputs) {}

    private final int window;
    private final int largestGroup;
    private final Function<I, O> function;
    private final BiPredicate<I, O> receiver;
    private final Deque<Task<I, O>> inFlight = new ArrayDeque<>();
    private final @Nullable ThreadPoolExecutor helpers;
    /** The inputs that are not yet part of a task. */
    private List<I> group = new ArrayList<>();

    private int groupSize = 1;
    /** The number of inputs that have been read, and whose outputs have not been handed over. */
    private int pending;
    /** False while an input is being dealt with, and once the run has been ended. */
    private boolean reading = true;

    private OrderedTasks(int threads, int window, Function<I, O> function, BiPredicate<I, O> receiver) {
        this.window = threads == 1 ? 1 : window;
        largestGroup = Math.max(1, this.window / (8 * threads));
        this.function = function;
        this.receiver = receiver;
        helpers = threads == 1
                ? null
                : new ThreadPoolExecutor(
                        threads - 1,
                        threads - 1,
                        0,
                        TimeUnit.SECONDS,
                        new LinkedBlockingQueue<>(),
                        work -> new Thread(work, "tapeline-batch"));
    }

    /**
     * Runs until the inputs end or the receiver returns false. Work still in progress is then interrupted, and no other
     * thread is at work when this method returns. If the stream throws, the earlier outputs are handed over first.
     *
     * @throws CancellationException if the calling thread is interrupted; its flag stays set
     */
    public static <I, O> void run(
            Stream<I> inputs, int threads, int window, Function<I, O> function, BiPredicate<I, O> receiver) {
        OrderedTasks<I, O> tasks = new OrderedTasks<>(threads, window, function, receiver);
        try {
            tasks.process(inputs);
        } finally {
            tasks.stopHelpers();
        }
    }

    private void process(Stream<I> inputs) {
        try {
            if (!inputs.sequential().allMatch(this::submit)) {
                return;
            }
        } catch (RuntimeException e) {
            if (reading) {
                finish();
            }
            throw e;
        }
        finish();
    }

    private boolean submit(I input) {
        group.add(input);
        pending++;
        if (group.size() >= groupSize || pending >= window) {
            reading = false;
            startGroup();
            reading = handOver(window - groupSize);
        }
        return reading;
    }

    private void finish() {
        if (!group.isEmpty()) {
            startGroup();
        }
        handOver(0);
    }

    private void startGroup() {
        Task<I, O> task = task(group, function);
        group = new ArrayList<>();
        inFlight.add(task);
        if (helpers != null) {
            helpers.execute(task.outputs);
        }
    }

    private static <I, O> Task<I, O> task(List<I> inputs, Function<I, O> function) {
        return new Task<>(inputs, new FutureTask<>(() -> {
            long startedAt = System.nanoTime();
            List<O> values = inputs.stream().map(function).toList();
            return new Outputs<>(values, System.nanoTime() - startedAt);
        }));
    }

    /** Hands over what is ready, and works until at most this many inputs are pending. Returns whether to go on. */
    private boolean handOver(int mayRemain) {
        while (!inFlight.isEmpty()) {
            // A solve that an interrupt cut short must not be handed over as a result.
            if (Thread.currentThread().isInterrupted()) {
                throw cancellation();
            }
            Task<I, O> first = inFlight.getFirst();
            if (!first.outputs.isDone()) {
                if (pending <= mayRemain) {
                    break;
                }
                Runnable waiting =
                        helpers == null ? first.outputs : helpers.getQueue().poll();
                if (waiting != null) {
                    waiting.run();
                    continue;
                }
            }
            if (!deliver(inFlight.removeFirst())) {
                return false;
            }
        }
        return true;
    }

    private boolean deliver(Task<I, O> task) {
        Outputs<O> outputs = await(task.outputs);
        int count = task.inputs.size();
        pending -= count;
        groupSize = (int) Math.max(1, Math.min(largestGroup, TASK_NANOS * count / (outputs.nanos + 1)));
        return IntStream.range(0, count).allMatch(i -> receiver.test(task.inputs.get(i), outputs.values.get(i)));
    }

    private Outputs<O> await(FutureTask<Outputs<O>> output) {
        try {
            return output.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw cancellation();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(e);
        }
    }

    private void stopHelpers() {
        if (helpers == null) {
            return;
        }
        helpers.shutdownNow();
        boolean interrupted = Thread.interrupted();
        while (!helpers.isTerminated()) {
            try {
                helpers.awaitTermination(1, TimeUnit.DAYS);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private static CancellationException cancellation() {
        return new CancellationException("the thread was interrupted");
    }
}
