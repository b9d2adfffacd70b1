package dev.latchkey.config;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.token.KekPurpose;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The KEK that wraps new data keys of each purpose, and the former ones, which only unwrap. */
public record Keks(Map<KekPurpose, Kek> current, List<Kek> old) {
    public Kek of(KekPurpose purpose) {
        return requireNonNull(current.get(purpose));
    }

    public Optional<Kek> withId(String id) {
        return Stream.concat(current.values().stream(), old.stream())
                .filter(kek -> kek.id().equals(id))
                .findFirst();
    }
}
