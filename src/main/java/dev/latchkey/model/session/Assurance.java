package dev.latchkey.model.session;

import dev.latchkey.model.text.WireName;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** How strongly a session was signed in: the values of the acr claim. */
public enum Assurance implements WireName {
    SINGLE_FACTOR,
    MULTI_FACTOR;

    @Override
    public String wireName() {
        return this == SINGLE_FACTOR ? "1" : "2";
    }

    public static Assurance of(List<AuthMethod> methods) {
        return methods.stream().anyMatch(AuthMethod::isMultiFactor) ? MULTI_FACTOR : SINGLE_FACTOR;
    }

    /** The weakest of these acr values that is known here. */
    public static Optional<Assurance> leastOf(List<String> acrValues) {
        return Arrays.stream(values())
                .filter(level -> acrValues.contains(level.wireName()))
                .findFirst();
    }
}
