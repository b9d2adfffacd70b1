package dev.latchkey.model.session;

import dev.latchkey.model.text.WireName;
import java.util.List;

/** How strongly a session was signed in: the values of the acr claim. */
public enum Assurance implements WireName {
    SINGLE_FACTOR;

    @Override
    public String wireName() {
        return Integer.toString(1);
    }

    public static Assurance of(List<AuthMethod> methods) {
        return SINGLE_FACTOR;
    }
}
