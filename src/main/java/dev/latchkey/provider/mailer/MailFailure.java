package dev.latchkey.provider.mailer;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.text.WireName;

/** A mail that the relay did not take. */
public final class MailFailure extends RuntimeException {
    public enum Reason implements WireName {
        /** It is down, hangs or breaks the connection off. */
        RELAY_UNREACHABLE,
        /** It refuses for now, or for a cause that the operator can mend, such as the login, the sender or TLS. */
        RELAY_REFUSED,
        /** It hangs or breaks off after reading the mail, which may therefore have arrived. */
        UNACKNOWLEDGED,
        RECIPIENT_REFUSED,
        MESSAGE_REFUSED
    }

    private final Reason reason;

    MailFailure(Reason reason, String detail) {
        super(detail, null, false, false);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }

    /** What happened at which stage, with the relay's reply if there was one. */
    public String detail() {
        return requireNonNull(getMessage());
    }
}
