package dev.latchkey.service.upkeep;

import dev.latchkey.config.Settings;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.provider.log.LogThrottle;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import org.jboss.logging.Logger;

@Singleton
class Chores {
    private static final Logger LOG = Logger.getLogger(Chores.class);
    private static final Duration INTERVAL = Duration.ofMinutes(1);

    private final Instance<Chore> chores;
    private final Settings settings;
    private final Clock clock;
    private final Set<Chore> unfinished = new HashSet<>();
    private final LogThrottle throttle = new LogThrottle();
    private volatile Instant lastRound = Instant.EPOCH;
    private volatile boolean stopping;

    Chores(Instance<Chore> chores, Settings settings, Clock clock) {
        this.chores = chores;
        this.settings = settings;
        this.clock = clock;
    }

    /** The scheduler only ticks; the injected clock decides when a round is due. Chores with a backlog take turns. */
    @Scheduled(every = "1s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
    void tick() {
        do {
            Instant now = clock.instant();
            if (settings.node().works()
                    && Duration.between(lastRound, now).abs().compareTo(INTERVAL) >= 0) {
                lastRound = now;
                chores.forEach(unfinished::add);
            }
            unfinished.removeIf(chore -> !doSome(chore));
        } while (!unfinished.isEmpty() && !stopping);
    }

    void stop(@Observes ShutdownEvent event) {
        stopping = true;
    }

    private boolean doSome(Chore chore) {
        String name = chore.getClass().getSimpleName();
        try {
            return chore.doSome();
        } catch (Refusal refusal) {
            LOG.logf(throttle.levelFor(name), "%s must wait for the next round: %s", name, refusal.privateReason());
        } catch (RuntimeException e) {
            LOG.errorf(e, "%s failed", name);
        }
        return false;
    }
}
