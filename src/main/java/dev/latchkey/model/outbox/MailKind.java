package dev.latchkey.model.outbox;

import dev.latchkey.model.text.WireName;

/** The mails that there are. The texts of each stand under mail.{name} in messages.properties. */
public enum MailKind implements WireName {
    CONFIRM_EMAIL(Carries.CODE_AND_LINK),
    CONFIRM_NEW_EMAIL(Carries.CODE_AND_LINK),
    LINK_PROVIDER(Carries.CODE_AND_LINK),
    SIGN_IN_CODE(Carries.CODE_AND_LINK),
    SECOND_FACTOR_CODE(Carries.CODE),
    INVITATION(Carries.LINK),
    ORGANIZATION_INVITATION(Carries.LINK),
    RESET_PASSWORD(Carries.LINK),
    FIRST_ACCOUNT(Carries.LINK),
    ALREADY_REGISTERED(Carries.NOTHING),
    NO_ACCOUNT(Carries.NOTHING),
    PASSWORD_CHANGED(Carries.NOTICE),
    EMAIL_CHANGED(Carries.NOTICE),
    SECURITY_CHANGED(Carries.NOTICE),
    NEW_DEVICE(Carries.NOTICE);

    private enum Carries {
        CODE_AND_LINK,
        CODE,
        LINK,
        NOTHING,
        NOTICE
    }

    private final Carries carries;

    MailKind(Carries carries) {
        this.carries = carries;
    }

    public boolean showsCode() {
        return carries == Carries.CODE_AND_LINK || carries == Carries.CODE;
    }

    public boolean showsLink() {
        return carries == Carries.CODE_AND_LINK || carries == Carries.LINK;
    }

    /** Whether its recipient has just asked for it, and is waiting. */
    public boolean isAwaited() {
        return !isNotice() && this != INVITATION && this != ORGANIZATION_INVITATION;
    }

    /** A notice reports a change, which must not fail because too much mail was sent. */
    public boolean isNotice() {
        return carries == Carries.NOTICE;
    }
}
