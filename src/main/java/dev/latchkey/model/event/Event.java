package dev.latchkey.model.event;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.EventId;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An entry of an App's log, or of an Account's if it names one. */
public record Event(
        EventId id,
        AppId appId,
        @Nullable AccountId accountId,
        EventType type,
        EventData data,
        Caller caller,
        Instant createdAt) {}
