package dev.latchkey.model.outbox;

import dev.latchkey.model.text.WireName;

/** The mails that there are. The texts of each stand under mail.{name} in messages.properties. */
public enum MailKind implements WireName {
    CONFIRM_EMAIL,
    CONFIRM_NEW_EMAIL,
    ALREADY_REGISTERED,
    INVITATION,
    RESET_PASSWORD,
    FIRST_ACCOUNT,
    PASSWORD_CHANGED,
    EMAIL_CHANGED;

    /** A notice reports a change, which must not fail because too much mail was sent. */
    public boolean isNotice() {
        return this == PASSWORD_CHANGED || this == EMAIL_CHANGED;
    }
}
