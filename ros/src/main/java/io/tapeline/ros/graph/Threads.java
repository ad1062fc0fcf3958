package io.tapeline.ros.graph;

/** The transports' threads, which do not keep the JVM alive. */
public final class Threads {
    private Threads() {}

    public static Thread start(String name, Runnable work) {
        Thread thread = daemon(name, work);
        thread.start();
        return thread;
    }

    public static Thread daemon(String name, Runnable work) {
        Thread thread = new Thread(work, "tapeline " + name);
        thread.setDaemon(true);
        return thread;
    }

    /** Returns false if the thread is interrupted, and leaves it so. */
    public static boolean pause(long millis) {
        try {
            Thread.sleep(millis);
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
