package dev.latchkey.provider.threads;

import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.util.concurrent.Executor;

/** The way back to the calling request, for work that another thread completes. */
public final class CallerContext {
    private CallerContext() {}

    /** Outside a request, it runs a task where it is given. */
    public static Executor executor() {
        Context context = Vertx.currentContext();
        return context == null ? Runnable::run : task -> context.runOnContext(now -> task.run());
    }
}
