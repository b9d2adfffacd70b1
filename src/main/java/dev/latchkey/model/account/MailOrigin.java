package dev.latchkey.model.account;

import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.secret.Digest;
import org.jspecify.annotations.Nullable;

/**
 * Where a mail to a stranger was asked for, and by whom.
 *
 * @param sender a digest of the signed-in user or the visitor's address. Null if neither is known
 */
public record MailOrigin(AppId app, @Nullable Digest sender) {
    public static MailOrigin of(AppId app, Caller caller) {
        String user = caller.actor().id();
        IpAddress address = caller.visitorAddress();
        String sender = user != null ? user : address != null ? address.subscriber() : null;
        return new MailOrigin(app, sender == null ? null : Digest.of(app.value() + " " + sender));
    }

    /** The count outlasts the App, whose id must not. */
    public Digest appDigest() {
        return Digest.of(app.value());
    }
}
