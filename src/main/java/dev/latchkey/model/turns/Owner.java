package dev.latchkey.model.turns;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.net.IpAddress;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Whose work something is. Accounts share by {@link Turns}, and so do the parties within one Account.
 *
 * @param account an Account's id, or the name of something that counts as one, such as the platform App
 * @param party a visitor, an App or an endpoint, so that one of them cannot keep the Account's others waiting
 */
public record Owner(String account, String party) {
    /** The server's upkeep, and its commands. */
    public static final Owner SERVER = new Owner("server", "");

    /** Whoever names no App or Account that exists, or has yet to show which. */
    public static final Owner UNKNOWN = new Owner("unknown", "");

    private static final ThreadLocal<Owner> CURRENT = new ThreadLocal<>();

    public static Owner of(AccountId account) {
        return new Owner(account.value(), "");
    }

    public static Owner of(App app) {
        return of(app.accountId(), app.id());
    }

    /** The platform App has no Account. A thread that already works for a party of this Account keeps that party. */
    public static Owner of(@Nullable AccountId account, AppId app) {
        String id = account == null ? app.value() : account.value();
        Owner current = current();
        return current.account.equals(id) ? current : new Owner(id, app.value());
    }

    /** Whom this thread works for. */
    public static Owner current() {
        Owner owner = CURRENT.get();
        return owner == null ? SERVER : owner;
    }

    public Owner as(String otherParty) {
        return new Owner(account, otherParty);
    }

    /** A visitor is one party, whichever of the Account's Apps they visit. */
    public Owner as(Caller visitor) {
        IpAddress address = visitor.address();
        return address == null ? this : as(address.subscriber());
    }

    /** Has this thread work for this owner, to whom its database connections then count. */
    public <T extends @Nullable Object> T get(Supplier<T> work) {
        Owner before = CURRENT.get();
        CURRENT.set(this);
        try {
            return work.get();
        } finally {
            CURRENT.set(before);
        }
    }

    public void run(Runnable work) {
        var unused = get(() -> {
            work.run();
            return true;
        });
    }
}
