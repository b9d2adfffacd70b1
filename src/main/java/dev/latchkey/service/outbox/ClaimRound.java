package dev.latchkey.service.outbox;

import dev.latchkey.model.outbox.Hold;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.outbox.QueuePath;
import dev.latchkey.provider.database.OutboxQueueRepository;
import dev.latchkey.provider.database.OutboxQueueRepository.Head;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * One transaction's claims for a lane's free threads. A queue that may not be served spends its turn on moving a batch out of
 * the way. That ends the round, which so waits for one lock at most and cannot deadlock.
 */
final class ClaimRound {
    private static final int MAX_CLAIMS = 16;

    enum Purpose {
        TRY,
        PROBE,
        /** Its patience has ended while its endpoint was on hold. */
        GIVE_UP
    }

    record Claim(OutboxMessage message, Purpose purpose, LaneTurns.Place place) {}

    enum End {
        NOTHING_READY,
        /** What is ready waits for a thread, or is with another node. */
        ALL_BUSY,
        MORE_TO_DO
    }

    private final OutboxLane.Tools tools;
    private final QueueOrder order;
    private final LaneTurns turns;
    private final Duration patience;
    private final Instant now;
    private final List<Claim> claims = new ArrayList<>();
    private final Set<QueuePath> lockedByOthers = new HashSet<>();
    private boolean passedOver;

    ClaimRound(OutboxLane.Tools tools, QueueOrder order, LaneTurns turns, Duration patience, Instant now) {
        this.tools = tools;
        this.order = order;
        this.turns = turns;
        this.patience = patience;
        this.now = now;
    }

    End run() {
        try {
            return tools.plans().get(this::claimAll);
        } catch (RuntimeException e) {
            claims.forEach(claim -> claim.place().giveBack().run());
            throw e;
        }
    }

    List<Claim> claims() {
        return claims;
    }

    Instant leaseEnd() {
        return now.plus(OutboxLeases.LENGTH);
    }

    private End claimAll() {
        while (turns.hasRoom()) {
            QueuePath queue = nextQueue().orElse(null);
            if (queue == null) {
                return passedOver ? End.ALL_BUSY : End.NOTHING_READY;
            }
            Head head = tools.queues().lockHead(queue, now).orElse(null);
            if (head == null) {
                lockedByOthers.add(queue);
            } else if (!serve(head) || claims.size() == MAX_CLAIMS) {
                return End.MORE_TO_DO;
            }
        }
        return End.ALL_BUSY;
    }

    private Optional<QueuePath> nextQueue() {
        Predicate<QueuePath> busy = turns.busy().or(lockedByOthers::contains);
        return order.next(path -> {
            boolean isBusy = busy.test(path);
            passedOver |= isBusy;
            return isBusy;
        });
    }

    /** Whether the round may go on. */
    private boolean serve(Head head) {
        QueuePath queue = head.queue();
        if (head.isDeleted()) {
            tools.queues().deleteSome(queue);
        } else if (!head.isDue()) {
            tools.queues().reschedule(queue, now);
        } else if (head.isSuspended()) {
            tools.holds().holdSuspended(queue, now);
        } else if (head.hold() == Hold.State.PROBING) {
            if (tools.holds().takeProbe(queue)) {
                claim(head, Purpose.PROBE);
            }
        } else if (head.hold() == Hold.State.FAILING
                && now.isBefore(head.waitingSince().plus(patience))) {
            tools.holds().holdFailing(queue, now, patience);
        } else {
            claim(head, head.hold() == Hold.State.FAILING ? Purpose.GIVE_UP : Purpose.TRY);
            return true;
        }
        return false;
    }

    private void claim(Head head, Purpose purpose) {
        OutboxQueueRepository.Leased leased = tools.queues().lease(head, leaseEnd());
        claims.add(new Claim(leased.message(), purpose, turns.take(leased.message())));
        order.served(head.queue(), leased.accountHasMore());
    }
}
