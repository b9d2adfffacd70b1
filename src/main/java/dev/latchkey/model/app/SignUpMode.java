package dev.latchkey.model.app;

import dev.latchkey.model.text.WireName;

public enum SignUpMode implements WireName {
    OPEN,
    INVITE_ONLY,
    CLOSED
}
