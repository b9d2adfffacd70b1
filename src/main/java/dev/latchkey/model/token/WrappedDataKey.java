package dev.latchkey.model.token;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.DataKeyId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.Sealed;
import org.jspecify.annotations.Nullable;

/** A data key under a KEK. It belongs to a user if it names one, and otherwise to the App. */
public record WrappedDataKey(
        DataKeyId id, AppId appId, @Nullable UserId userId, KekPurpose purpose, String kekId, Sealed key) {}
