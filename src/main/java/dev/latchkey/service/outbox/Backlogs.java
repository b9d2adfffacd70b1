package dev.latchkey.service.outbox;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.Route;
import dev.latchkey.provider.database.OutboxRepository;
import dev.latchkey.provider.database.OutboxRepository.Waiting;
import dev.latchkey.service.quota.Quotas;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jboss.logging.Logger;

/**
 * Holds an Account's webhooks, and apart from them its mail, to the quota of waiting deliveries. Queuing a message counts no
 * rows. A node counts in the background, once it has used a quarter of the room that its last count left.
 */
@Singleton
public class Backlogs {
    private static final Logger LOG = Logger.getLogger(Backlogs.class);

    /** What an endpoint may have waiting however many share the quota, so that a burst at a good one is not taken for a backlog. */
    private static final int MIN_SHARE = 10;

    /** A slow relay is no fault of the tenant's, so a small quota does not apply to mail. */
    private static final int MIN_MAIL = 1000;

    /** The rest between two counts, so that counting takes about the same small part of the time for any backlog. */
    private static final Duration REST_PER_ROW = Duration.ofNanos(100_000);

    private static final Duration REST_WHILE_FULL = Duration.ofSeconds(1);

    /** Other nodes add to a backlog too. */
    private static final Duration MAX_AGE = Duration.ofMinutes(1);

    private final OutboxRepository messages;
    private final Quotas quotas;
    private final Instance<MessageHandler> handlers;
    private final Cache<Key, Backlog> backlogs = Caffeine.newBuilder()
            .expireAfterAccess(Duration.ofDays(1))
            .maximumSize(20_000)
            .build();
    private final ScheduledExecutorService counter = new ScheduledThreadPoolExecutor(
            1, work -> new Thread(work, "outbox-counter"), new ThreadPoolExecutor.DiscardPolicy());

    private record Key(MessageKind kind, AccountId account) {}

    private record Count(List<Waiting> parts, long total, long takenNanos) {
        long restLeftNanos() {
            return takenNanos + total * REST_PER_ROW.toNanos() - System.nanoTime();
        }

        /** Once the quota is used up, those that have at least an equal part of it. */
        List<Waiting> full(long limit) {
            if (total < limit || parts.isEmpty()) {
                return List.of();
            }
            long share = Math.max(limit / parts.size(), Math.min(limit, MIN_SHARE));
            return parts.stream().filter(part -> part.count() >= share).toList();
        }
    }

    private static final class Backlog {
        final AtomicLong addedSince = new AtomicLong();
        final AtomicBoolean isQueued = new AtomicBoolean();
        final AtomicBoolean isWatched = new AtomicBoolean();
        volatile Count last = new Count(List.of(), 0, System.nanoTime() - MAX_AGE.toNanos());
    }

    Backlogs(OutboxRepository messages, Quotas quotas, Instance<MessageHandler> handlers) {
        this.messages = messages;
        this.quotas = quotas;
        this.handlers = handlers;
    }

    /** Whether this endpoint, or for mail this App, should be given no more. It goes by the last count. */
    boolean isFull(Route route) {
        return keyOf(route).stream()
                .flatMap(key -> backlogOf(key).last.full(limitOf(key)).stream())
                .anyMatch(part -> part.app().equals(route.app()) && Objects.equals(part.target(), route.target()));
    }

    void requireRoom(Route route) {
        keyOf(route).filter(key -> backlogOf(key).last.restLeftNanos() <= 0).ifPresent(this::count);
        if (isFull(route)) {
            throw Quotas.exceeded(
                    AccountQuota.WAITING_DELIVERIES, quotas.limit(route.app(), AccountQuota.WAITING_DELIVERIES));
        }
    }

    public long waiting(MessageKind kind, AccountId account) {
        Key key = new Key(kind, account);
        Count last = backlogOf(key).last;
        return last.restLeftNanos() > 0 ? last.total() : count(key).total();
    }

    /** Returns what is to be run once the message has been committed. */
    Runnable adding(Route route) {
        Key key = keyOf(route).orElse(null);
        long limit = key == null ? Long.MAX_VALUE : limitOf(key);
        return limit == Long.MAX_VALUE ? () -> {} : () -> added(requireNonNull(key), limit);
    }

    void stop(@Observes ShutdownEvent event) {
        counter.shutdownNow();
    }

    private void added(Key key, long limit) {
        Backlog backlog = backlogOf(key);
        Count last = backlog.last;
        if (backlog.addedSince.incrementAndGet() >= (limit - last.total()) / 4
                || System.nanoTime() - last.takenNanos() >= MAX_AGE.toNanos()) {
            countLater(key, backlog.isQueued, last.restLeftNanos());
        }
    }

    private void countLater(Key key, AtomicBoolean once, long nanos) {
        if (once.compareAndSet(false, true)) {
            var unused = counter.schedule(
                    () -> {
                        once.set(false);
                        recount(key);
                    },
                    nanos,
                    TimeUnit.NANOSECONDS);
        }
    }

    private void recount(Key key) {
        try {
            Count last = backlogOf(key).last;
            if (last.restLeftNanos() > 0) {
                countLater(key, backlogOf(key).isQueued, last.restLeftNanos());
                return;
            }
            List<Waiting> full = count(key).full(limitOf(key));
            handlers.stream()
                    .filter(handler -> handler.kind() == key.kind())
                    .forEach(handler -> full.stream()
                            .filter(part -> part.target() != null)
                            .forEach(part -> handler.overflows(part.app(), requireNonNull(part.target()))));
        } catch (RuntimeException e) {
            LOG.debugf("The backlog of %s cannot be counted: %s", key.account().value(), e.toString());
            countLater(key, backlogOf(key).isWatched, REST_WHILE_FULL.toNanos());
        }
    }

    /** A backlog that is full is watched, since nothing may be added that would have it counted again. */
    private Count count(Key key) {
        Backlog backlog = backlogOf(key);
        backlog.addedSince.set(0);
        List<Waiting> parts = messages.countWaiting(key.kind(), key.account());
        Count count = new Count(parts, parts.stream().mapToLong(Waiting::count).sum(), System.nanoTime());
        backlog.last = count;
        if (!count.full(limitOf(key)).isEmpty()) {
            countLater(key, backlog.isWatched, Math.max(count.restLeftNanos(), REST_WHILE_FULL.toNanos()));
        }
        return count;
    }

    /** Logout notices and reset requests are never turned away, and neither is anything of the platform App's. */
    private Optional<Key> keyOf(Route route) {
        return route.kind() == MessageKind.WEBHOOK || route.kind() == MessageKind.MAIL
                ? quotas.accountOf(route.app()).map(account -> new Key(route.kind(), account))
                : Optional.empty();
    }

    private long limitOf(Key key) {
        long limit =
                quotas.limit(key.account(), AccountQuota.WAITING_DELIVERIES).most();
        return key.kind() == MessageKind.MAIL ? Math.max(limit, MIN_MAIL) : limit;
    }

    private Backlog backlogOf(Key key) {
        return backlogs.get(key, any -> new Backlog());
    }
}
