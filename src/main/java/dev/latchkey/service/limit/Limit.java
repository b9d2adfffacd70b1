package dev.latchkey.service.limit;

import dev.latchkey.model.text.WireName;
import dev.latchkey.provider.cache.Quota;
import java.time.Duration;

/** Every rate limit. docs/configuration.md lists them for operators. */
public enum Limit implements WireName {
    REQUESTS_PER_ADDRESS(6000, 1, true),
    /** Calls that cost a password hash or a mail, or that guess at something. */
    SIGN_IN_CALLS_PER_ADDRESS(120, 1, true),
    TOKENS_PER_CLIENT(3000, 1, true),
    MANAGEMENT_CALLS_PER_ACCOUNT(3000, 1, true),
    /** An RSA key takes a core some tens of milliseconds. */
    NEW_KEYS_PER_ACCOUNT(120, 1, true),
    /** For each purpose, so that a flood of sign-ups holds up neither resets nor notices. */
    MAIL_PER_APP(1000, 60, true),
    /** Keeps one visitor from using up an App's allowance. */
    MAIL_PER_ADDRESS(200, 60, true),
    /** Across an Account's Apps, since it can make any number. One tenant cannot use up another's. */
    MAIL_PER_MAILBOX(100, 60, true),
    /** Clients that register themselves, or whose metadata document is seen for the first time. */
    NEW_CLIENTS_PER_ADDRESS(30, 10, true),
    NEW_CLIENTS_PER_APP(1000, 60, true),
    /** Anyone can sign up for more users, so guesses at a device's code also count for their address. */
    WRONG_USER_CODES_PER_ADDRESS(30, 10, true),
    WRONG_USER_CODES(10, 10, false),
    MAIL_PER_RECIPIENT(6, 15, false),
    NOTICES_PER_RECIPIENT(20, 15, false),
    WRONG_PASSWORDS(10, 10, false),
    WRONG_PASSWORDS_AT_KNOWN_ADDRESS(5, 10, false),
    WRONG_CODES(10, 60, false),
    /** For each user and method, so that guesses at the authenticator leave the recovery codes usable. */
    WRONG_SECOND_FACTORS(10, 60, false);

    private final int max;
    private final int minutes;
    private final boolean scales;

    Limit(int max, int minutes, boolean scales) {
        this.max = max;
        this.minutes = minutes;
        this.scales = scales;
    }

    Quota quota(String subject, double scale) {
        return new Quota(
                name() + ":" + subject,
                scales ? Math.max(1, Math.round(max * scale)) : max,
                Duration.ofMinutes(minutes));
    }
}
