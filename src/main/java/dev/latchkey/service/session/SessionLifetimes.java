package dev.latchkey.service.session;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.cleanup.Cleanup;
import dev.latchkey.model.cleanup.CleanupKind;
import dev.latchkey.model.cleanup.Lifetimes;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.provider.database.CleanupRepository;
import dev.latchkey.provider.database.SessionCleanups;
import dev.latchkey.service.cleanup.CleanupHandler;
import dev.latchkey.service.cleanup.Cleanups;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;

/** Applies an App's lowered limits to the sessions that exist. Raising them again brings none back. */
@Singleton
public class SessionLifetimes implements CleanupHandler {
    private static final int BATCH = 500;

    /** Each walks all of the App's sessions, and until then costs every query of one. */
    private static final int MAX_PENDING = 5;

    private final SessionCleanups rows;
    private final CleanupRepository queue;
    private final Cleanups cleanups;
    private final Liveness liveness;

    SessionLifetimes(SessionCleanups rows, CleanupRepository queue, Cleanups cleanups, Liveness liveness) {
        this.rows = rows;
        this.queue = queue;
        this.cleanups = cleanups;
        this.liveness = liveness;
    }

    /** Call it in the transaction that changes the settings. */
    public void follow(AppId app, AppSettings before, AppSettings after) {
        if (after.sessionSeconds() < before.sessionSeconds()
                || after.sessionIdleSeconds() < before.sessionIdleSeconds()) {
            if (queue.countOf(app, kind()) >= MAX_PENDING) {
                throw Refusal.retryLater(
                        Problem.RATE_LIMITED, Duration.ofSeconds(10), "lower limits are still being applied");
            }
            cleanups.add(app, kind(), app, new Lifetimes(after.sessionSeconds(), after.sessionIdleSeconds()));
            liveness.invalidateSessions(app);
        }
    }

    @Override
    public CleanupKind kind() {
        return CleanupKind.LIFETIMES;
    }

    @Override
    public boolean doSome(App app, Cleanup cleanup) {
        Optional<String> next = rows.shortenSome(cleanup, BATCH);
        next.ifPresent(position -> queue.setPosition(cleanup, position));
        return next.isPresent();
    }
}
