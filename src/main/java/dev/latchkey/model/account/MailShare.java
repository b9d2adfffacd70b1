package dev.latchkey.model.account;

import dev.latchkey.model.text.WireName;

/**
 * Who brought about a mail to a stranger. Whatever outsiders can bring about has only a part of the quota, and these parts add
 * up to less than the whole, so no crowd can spend what the tenant and its users need.
 */
public enum MailShare implements WireName {
    /** The tenant's invitations, and the first codes and links of the day to a user whom it made or imported. */
    TENANT(100, ""),
    SIGN_UPS(30, "sign-ups"),
    /** Changes of address, and invitations to organizations. */
    SIGNED_IN_USERS(20, "the requests of signed-in users"),
    /** It is apart from sign-ups, whose refusals would otherwise tell whether a code had gone to an unknown address. */
    UNANSWERED_CODES(20, "codes for unknown or silent addresses"),
    /** Nobody answers a notice, so none is ever given back. */
    NOTICES(20, "notices");

    private final int percent;
    private final String title;

    MailShare(int percent, String title) {
        this.percent = percent;
        this.title = title;
    }

    /** Rounded up, so that a small quota leaves each share something. */
    public long of(QuotaLimit limit) {
        return (limit.most() * percent + 99) / 100;
    }

    public String title() {
        return title;
    }
}
