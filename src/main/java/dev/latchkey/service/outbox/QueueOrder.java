package dev.latchkey.service.outbox;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.QueuePath;
import dev.latchkey.model.outbox.QueuePath.Level;
import dev.latchkey.provider.database.OutboxQueueRepository;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Which queue of a lane is next: round-robin among Accounts, and within one among Apps and then endpoints. An Account that had
 * nothing waiting goes ahead of the round, as a new flow does in FQ-CoDel (RFC 8290, section 4.2).
 */
final class QueueOrder {
    /** Newcomers get at most so many turns in a row, and so do an Account's urgent messages. */
    private static final int MAX_IN_A_ROW = 4;

    private static final int MAX_NEWCOMERS = 1000;

    private final OutboxQueueRepository queues;
    private final QueuePath lane;
    private final Set<QueuePath> newcomers = new LinkedHashSet<>();
    private final Cache<QueuePath, Boolean> backlogged = keptFor(Duration.ofSeconds(30));
    private final Cache<QueuePath, Integer> urgentInARow = keptFor(Duration.ofHours(1));

    /** Where the round goes on, among the Apps or the endpoints below a path. */
    private final Cache<QueuePath, String> cursors = keptFor(Duration.ofHours(1));

    private String nextAccount;
    private int newcomersInARow;

    QueueOrder(MessageKind kind, OutboxQueueRepository queues) {
        this.queues = queues;
        this.lane = QueuePath.of(kind);
        this.nextAccount = lane.value();
    }

    /** Any thread may call this. An Account that is not announced is still found by the round. */
    synchronized void announce(QueuePath account) {
        if (newcomers.size() < MAX_NEWCOMERS && backlogged.getIfPresent(account) == null) {
            newcomers.add(account);
        }
    }

    /** @param busy the Accounts and queues to pass over, each at the cost of one look into the index */
    Optional<QueuePath> next(Predicate<QueuePath> busy) {
        Optional<QueuePath> next = newcomersInARow < MAX_IN_A_ROW ? nextOfNewcomers(busy) : Optional.empty();
        if (next.isPresent()) {
            newcomersInARow++;
        } else {
            newcomersInARow = 0;
            next = nextWithin(lane, busy);
            next.ifPresent(queue -> nextAccount = queue.upTo(Level.ACCOUNT).end());
        }
        next.ifPresent(this::moveOn);
        return next;
    }

    /** The platform App's mail is the tenants' own way in, so it never waits for the round. */
    synchronized void served(QueuePath queue, boolean accountHasMore) {
        QueuePath account = queue.upTo(Level.ACCOUNT);
        if (!accountHasMore) {
            backlogged.invalidate(account);
        } else if (account.nameAt(Level.ACCOUNT).equals(AppId.PLATFORM.value())) {
            newcomers.add(account);
        } else {
            backlogged.put(account, true);
            newcomers.remove(account);
        }
    }

    private Optional<QueuePath> nextOfNewcomers(Predicate<QueuePath> busy) {
        for (var account = takeNewcomer(busy); account.isPresent(); account = takeNewcomer(busy)) {
            Optional<QueuePath> queue = nextWithin(account.get(), busy);
            if (queue.isPresent()) {
                return queue;
            }
        }
        return Optional.empty();
    }

    private synchronized Optional<QueuePath> takeNewcomer(Predicate<QueuePath> busy) {
        Optional<QueuePath> first = newcomers.stream().filter(busy.negate()).findFirst();
        first.ifPresent(newcomers::remove);
        return first;
    }

    private Optional<QueuePath> nextWithin(QueuePath parent, Predicate<QueuePath> busy) {
        Set<QueuePath> seen = new HashSet<>();
        for (var found = queues.find(parent, startOf(parent)); found.isPresent(); ) {
            QueuePath queue = found.get().next();
            QueuePath child = queue.upTo(parent.level().below());
            if (found.get().isOnly()) {
                return busy.test(child) || busy.test(queue) ? Optional.empty() : Optional.of(queue);
            }
            if (!seen.add(child)) {
                break;
            }
            if (!busy.test(child)) {
                Optional<QueuePath> next = child.equals(queue) ? Optional.of(queue) : nextWithin(child, busy);
                if (next.isPresent()) {
                    return next;
                }
            }
            found = queues.find(parent, child.end());
        }
        return Optional.empty();
    }

    private String startOf(QueuePath parent) {
        return switch (parent.level()) {
            case KIND -> nextAccount;
            case ACCOUNT ->
                urgentInARow.get(parent, any -> 0) < MAX_IN_A_ROW
                        ? parent.value()
                        : parent.urgent().end();
            default -> cursors.get(parent, QueuePath::value);
        };
    }

    private void moveOn(QueuePath queue) {
        QueuePath account = queue.upTo(Level.ACCOUNT);
        int before = urgentInARow.get(account, any -> 0);
        urgentInARow.put(account, queue.upTo(Level.CLASS).equals(account.urgent()) ? before % MAX_IN_A_ROW + 1 : 0);
        cursors.put(queue.upTo(Level.CLASS), queue.upTo(Level.APP).end());
        cursors.put(queue.upTo(Level.APP), queue.end());
    }

    private static <T> Cache<QueuePath, T> keptFor(Duration time) {
        return Caffeine.newBuilder().expireAfterWrite(time).maximumSize(20_000).build();
    }
}
