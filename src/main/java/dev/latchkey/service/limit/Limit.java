package dev.latchkey.service.limit;

import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.text.WireName;
import dev.latchkey.provider.cache.Quota;
import java.time.Duration;

/** Every rate limit. Each counts within one App or one Account. docs/configuration.md lists them for operators. */
public enum Limit implements WireName {
    /** Those whose sender does not prove to be a tenant or one of its clients. */
    REQUESTS_PER_ADDRESS(6000, 1, Kind.LOAD),
    /** Calls that cost a password hash or a mail, whatever comes of them. */
    SIGN_IN_CALLS_PER_ADDRESS(1200, 1, Kind.LOAD),
    /** Calls that cost a row or an outbound call and prove nothing. Merely opening a page can make one. */
    FLOWS_PER_ADDRESS(600, 1, Kind.LOAD),
    WRONG_GUESSES_PER_ADDRESS(120, 1, Kind.LOAD),
    TOKENS_PER_CLIENT(3000, 1, Kind.LOAD),
    /** Apart from the client's own tokens, and more than one visitor can spend. */
    USER_CALLS_PER_BACKEND(15_000, 1, Kind.LOAD),
    /** An Account can make any number of clients. */
    CLIENT_CALLS_PER_ACCOUNT(30_000, 1, Kind.LOAD),
    /** For each credential, for the owner's tokens, and for the dashboard. */
    MANAGEMENT_CALLS_PER_CALLER(3000, 1, Kind.LOAD),
    /** For all credentials together. The owner does not depend on it. */
    MANAGEMENT_CALLS_PER_ACCOUNT(12_000, 1, Kind.LOAD),
    /** Revocations go past every limit on requests. Those that then fail or change nothing count here. */
    FAILED_REVOCATIONS(600, 1, Kind.LOAD),
    /** An RSA key takes a core some tens of milliseconds. */
    NEW_KEYS_PER_ACCOUNT(120, 1, Kind.LOAD),
    /** For each purpose, so that a flood of sign-ups holds up neither resets nor notices. */
    MAIL_PER_APP(1000, 60, Kind.LOAD),
    /** Keeps one visitor from using up an App's allowance. */
    MAIL_PER_ADDRESS(200, 60, Kind.LOAD),
    /** A backend can claim any number of addresses, and each request for mail makes counters that last an hour. */
    BACKEND_MAIL_PER_ACCOUNT(50_000, 60, Kind.LOAD),
    /** Across an Account's Apps, since it can make any number. One tenant cannot use up another's. */
    MAIL_PER_MAILBOX(100, 60, Kind.LOAD),
    /** Clients that register themselves, or whose metadata document is seen for the first time. */
    NEW_CLIENTS_PER_ADDRESS(30, 10, Kind.LOAD),
    NEW_CLIENTS_PER_APP(1000, 60, Kind.LOAD),
    /** Anyone can sign up for more users, so guesses at a device's code also count for their address. */
    WRONG_USER_CODES_PER_ADDRESS(30, 10, Kind.LOAD),
    WRONG_USER_CODES(10, 10, Kind.TARGET),
    MAIL_PER_RECIPIENT(6, 15, Kind.TARGET),
    NOTICES_PER_RECIPIENT(20, 15, Kind.TARGET),
    WRONG_PASSWORDS(10, 10, Kind.TARGET),
    WRONG_PASSWORDS_AT_KNOWN_ADDRESS(5, 10, Kind.TARGET),
    WRONG_CODES(10, 60, Kind.TARGET),
    /** For each user and method, so that guesses at the authenticator leave the recovery codes usable. */
    WRONG_SECOND_FACTORS(10, 60, Kind.TARGET);

    private enum Kind {
        /** Bounds what a sender may cost, and scales. */
        LOAD,
        /** Guards one person. It never scales, and no other limit's counters can evict its own. */
        TARGET
    }

    private final int max;
    private final Duration window;
    private final Kind kind;

    Limit(int max, int minutes, Kind kind) {
        this.max = max;
        this.window = Duration.ofMinutes(minutes);
        this.kind = kind;
    }

    public boolean caused(Refusal refusal) {
        return refusal.privateReason().equals(name());
    }

    Quota quota(String subject, double scale) {
        String key = name() + ":" + subject;
        return kind == Kind.TARGET
                ? new Quota(name(), key, max, window)
                : new Quota(kind.name(), key, Math.max(1, Math.round(max * scale)), window);
    }
}
