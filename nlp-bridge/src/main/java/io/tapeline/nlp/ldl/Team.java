package io.tapeline.nlp.ldl;

import java.util.concurrent.RecursiveAction;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Shares numbered tasks between the calling thread and helpers from the common pool, without allocating. */
final class Team {
    interface Job {
        /** The worker is 0 for the calling thread. */
        void run(int worker, int task);
    }

    private final Helper[] helpers;
    private final AtomicInteger next = new AtomicInteger();
    private Job job = (worker, task) -> {};
    private int taskCount;

    @SuppressWarnings("serial") // never serialized
    private final class Helper extends RecursiveAction {
        private final int worker;

        Helper(int worker) {
            this.worker = worker;
        }

        @Override
        protected void compute() {
            work(worker);
        }
    }

    Team(int threads) {
        helpers = IntStream.range(1, threads).mapToObj(Helper::new).toArray(Helper[]::new);
    }

    int size() {
        return helpers.length + 1;
    }

    /** Every task has ended when this returns or throws. */
    void run(int count, Job given) {
        job = given;
        taskCount = count;
        next.set(0);
        int forked = Math.min(helpers.length, count - 1);
        for (int i = 0; i < forked; i++) {
            helpers[i].reinitialize();
            helpers[i].fork();
        }
        try {
            work(0);
        } finally {
            for (int i = forked - 1; i >= 0; i--) {
                helpers[i].quietlyJoin();
            }
        }
        for (int i = 0; i < forked; i++) {
            helpers[i].join(); // throws what the helper threw
        }
    }

    private void work(int worker) {
        for (int task = next.getAndIncrement(); task < taskCount; task = next.getAndIncrement()) {
            job.run(worker, task);
        }
    }
}
