package dev.latchkey.provider.threads;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import io.vertx.core.impl.ContextInternal;
import jakarta.inject.Singleton;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.jboss.logging.Logger;

/**
 * Threads that use the cores while these are free, and on Linux give way to all others. They are a pool of their own, since only a
 * privileged process may raise a priority again. The caller bounds how many there are.
 */
@Singleton
public class LowPriorityThreads {
    private static final int PRIO_PROCESS = 0;

    /** About a tenth of an ordinary thread's weight. */
    private static final int NICER_BY = 10;

    private final AtomicInteger count = new AtomicInteger();
    private final ExecutorService pool =
            Executors.newCachedThreadPool(work -> new LowThread(work, "low-priority-" + count.incrementAndGet()));

    public static Thread newThread(Runnable work, String name) {
        return new LowThread(work, name);
    }

    public static boolean isCurrent() {
        return Thread.currentThread() instanceof LowThread;
    }

    /** In the caller's Vert.x context, which holds a request's beans and its id for the log. */
    public void execute(Runnable task) {
        ContextInternal context = ContextInternal.current();
        pool.execute(context == null ? task : () -> context.dispatch(task));
    }

    private static final class LowThread extends Thread {
        LowThread(Runnable work, String name) {
            super(work, name);
            setDaemon(true);
        }

        @Override
        public void run() {
            if (Platform.isLinux()) {
                renice();
            }
            super.run();
        }

        /** On Linux the JVM ignores priorities, and a nice value is one thread's: setpriority(2), BUGS. */
        private static void renice() {
            try {
                NativeLibrary libc = NativeLibrary.getProcess();
                // Relative to the main thread, whose id is the process's, since this one may have been started by its
                // like.
                int process = (int) ProcessHandle.current().pid();
                int nice = libc.getFunction("getpriority").invokeInt(new Object[] {PRIO_PROCESS, process});
                libc.getFunction("setpriority").invokeInt(new Object[] {PRIO_PROCESS, 0, nice + NICER_BY});
            } catch (LinkageError e) {
                Logger.getLogger(LowPriorityThreads.class).debug("A thread's priority cannot be lowered here", e);
            }
        }
    }
}
