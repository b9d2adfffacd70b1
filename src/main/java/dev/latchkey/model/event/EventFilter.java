package dev.latchkey.model.event;

import dev.latchkey.model.id.UserId;
import org.jspecify.annotations.Nullable;

public record EventFilter(
        @Nullable EventType type, @Nullable UserId userId) {}
