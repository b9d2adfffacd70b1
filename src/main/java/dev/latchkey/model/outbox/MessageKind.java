package dev.latchkey.model.outbox;

import dev.latchkey.model.text.WireName;

public enum MessageKind implements WireName {
    MAIL,
    BACK_CHANNEL_LOGOUT,
    WEBHOOK,
    /** A forgotten password, looked up in the background so that the reply's timing tells nothing about the address. */
    RESET_REQUEST
}
