package io.tapeline.cli.sweep;

import io.tapeline.cli.input.InputException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;

/** Drives laps on all cores, and reports each as soon as it ends. */
final class LocalLaps {
    private record Driven(int lap, LapFigures figures) {}

    private LocalLaps() {}

    @SuppressWarnings("FutureReturnValueIgnored") // the completion service hands each future back
    static void drive(Sweep sweep, int[] laps, BiConsumer<Integer, LapFigures> receiver) {
        ExecutorService cores =
                Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
        CompletionService<Driven> finished = new ExecutorCompletionService<>(cores);
        try {
            for (int lap : laps) {
                finished.submit(() -> new Driven(lap, sweep.drive(lap)));
            }
            for (int done = 0; done < laps.length; done++) {
                Driven driven = finished.take().get();
                receiver.accept(driven.lap, driven.figures);
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof InputException mistake ? mistake : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the sweep was interrupted");
        } finally {
            cores.shutdownNow();
        }
    }
}
