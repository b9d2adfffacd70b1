package dev.latchkey.model.cleanup;

import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.session.EndReason;
import org.jspecify.annotations.Nullable;

/**
 * The end of all the sessions that a user or an App has at one moment.
 *
 * @param reason null for an App, where one event stands for all the sessions
 */
public record Ending(
        @Nullable EndReason reason, @Nullable SessionId except, boolean sparesOfflineGrants, Caller caller) {}
