package dev.latchkey.support;

import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/** Someone at a social provider. The claims replace those that it would put in an ID token. */
public record Person(long id, String email, boolean verified, Fault fault, Map<String, Object> claims) {
    public static Person with(String email, boolean verified) {
        return new Person(ThreadLocalRandom.current().nextLong(1L << 40), email, verified, Fault.NONE, Map.of());
    }

    public Person but(Fault other, Object... otherClaims) {
        return new Person(id, email, verified, other, Http.map(otherClaims));
    }
}
