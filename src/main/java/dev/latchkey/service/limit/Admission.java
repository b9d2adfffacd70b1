package dev.latchkey.service.limit;

import dev.latchkey.model.Futures;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.UserId;
import dev.latchkey.provider.cache.LeasedUse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One request's way through the limits on requests.
 *
 * <p>It is first charged to its address. A sender who then proves who they are gets that back and is charged instead, so
 * those who share an address do not share a limit. That is why a request from a spent address is still authenticated.
 *
 * <p>A revocation goes on past any of these limits. It is then charged to {@link Limit#FAILED_REVOCATIONS}, and gets that
 * back once it has ended something.
 */
public final class Admission {
    private static final CompletableFuture<Void> DONE = CompletableFuture.completedFuture(null);

    /** What a route does with a request that is over a limit. */
    public enum Kind {
        /** It is refused at once. */
        OPEN,
        /** It is refused unless a tenant or one of its clients has sent it. */
        AUTHENTICATED,
        /** It is refused only once its own sender has spent the allowance for failures. */
        REVOCATION,
        /** Anyone may send it, and its token is the authority. So it is always tried, and only a failure is refused. */
        TOKEN_REVOCATION
    }

    private record Excess(Limit limit, Duration retryAfter) {}

    private final RateLimits limits;
    private final RecentRevocations recent;
    private final Kind kind;

    private String sender = "";
    private @Nullable String target;
    private @Nullable LeasedUse atAddress;
    private @Nullable LeasedUse asFailure;

    /** The limit that the request is over. */
    private @Nullable Excess exceeded;

    /** What refuses it. For a revocation that is only the limit on failures. */
    private @Nullable Excess refusing;

    Admission(RateLimits limits, RecentRevocations recent, Kind kind) {
        this.limits = limits;
        this.recent = recent;
        this.kind = kind;
    }

    public boolean isRevocation() {
        return kind == Kind.REVOCATION || kind == Kind.TOKEN_REVOCATION;
    }

    public CompletableFuture<Void> chargeAddress(String subject) {
        return limits.lease(new Counter(Limit.REQUESTS_PER_ADDRESS, subject)).thenCompose(use -> {
            Duration wait = use.refusedFor();
            if (wait != null) {
                return exceed(new Excess(Limit.REQUESTS_PER_ADDRESS, wait), subject);
            }
            atAddress = use;
            return DONE;
        });
    }

    /** Charges a proven sender in place of the address. The last counter is the one that is theirs alone. */
    public CompletableFuture<Void> chargeInstead(List<Counter> counters) {
        giveBack();
        exceeded = null;
        refusing = null;
        return charge(counters);
    }

    /** Charges all of the counters or none. The last is the one that is the sender's alone. */
    public CompletableFuture<Void> charge(List<Counter> counters) {
        return exceeded == null ? chargeFrom(counters, 0) : DONE;
    }

    /** Keeps the failed revocations of others at the address from holding up a user's. It may block. */
    public void sentBy(UserId user) {
        if (exceeded != null && isRevocation()) {
            giveBack();
            Futures.await(exceed(exceeded, user.value()));
        }
        requireRoom();
    }

    /** Before the route, which may yet find out who the sender is. */
    public void requireEntry() {
        if (kind == Kind.OPEN) {
            requireRoom();
        }
    }

    /** Once it is known who the sender is, or that it is nobody. */
    public void requireRoom() {
        if (kind != Kind.TOKEN_REVOCATION) {
            refuseFor(refusing);
        }
    }

    /** For a request whose route can revoke, but whose body asks for something else. */
    public void requireRoomAsUsual() {
        if (exceeded != null) {
            giveBack();
            refuseFor(exceeded);
        }
    }

    /** Names what is about to be ended. Ending it again changes nothing. */
    public void revokes(String what) {
        target = what;
        if (kind == Kind.TOKEN_REVOCATION && refusing != null && recent.has(sender, what)) {
            changesNothing();
        }
    }

    public void changesNothing() {
        target = null;
        refuseFor(refusing);
    }

    /** What a request that has failed is told in place of the cause, or null if it is within its limits. */
    public @Nullable Refusal refusal() {
        return refusing == null ? null : limits.exceeded(refusing.limit(), refusing.retryAfter());
    }

    public void succeeded() {
        if (exceeded != null && target != null && recent.add(sender, target) && asFailure != null) {
            asFailure.giveBack().run();
            asFailure = null;
        }
    }

    private CompletableFuture<Void> chargeFrom(List<Counter> counters, int index) {
        Counter counter = counters.get(index);
        return limits.lease(counter).thenCompose(use -> {
            Duration wait = use.refusedFor();
            if (wait != null) {
                return exceed(
                        new Excess(counter.limit(), wait),
                        counters.get(counters.size() - 1).subject());
            }
            return index == counters.size() - 1
                    ? DONE
                    : chargeFrom(counters, index + 1).thenRun(() -> {
                        if (exceeded != null) {
                            use.giveBack().run();
                        }
                    });
        });
    }

    private CompletableFuture<Void> exceed(Excess excess, String by) {
        exceeded = excess;
        sender = by;
        if (!isRevocation()) {
            refusing = excess;
            return DONE;
        }
        return limits.lease(new Counter(Limit.FAILED_REVOCATIONS, by)).thenAccept(use -> {
            Duration wait = use.refusedFor();
            asFailure = wait == null ? use : null;
            refusing = wait == null ? null : new Excess(Limit.FAILED_REVOCATIONS, wait);
        });
    }

    private void giveBack() {
        if (atAddress != null) {
            atAddress.giveBack().run();
            atAddress = null;
        }
        if (asFailure != null) {
            asFailure.giveBack().run();
            asFailure = null;
        }
    }

    /** The refusal is counted in the metrics here, so {@link #refusal} must not count it again. */
    private void refuseFor(@Nullable Excess excess) {
        if (excess != null) {
            refusing = null;
            throw limits.exceeded(excess.limit(), excess.retryAfter());
        }
    }
}
