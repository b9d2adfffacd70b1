package dev.latchkey.model.cleanup;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.json.Json;
import java.time.Instant;

/**
 * The work that a change has left behind. Those of one subject are done in the order of their ids.
 *
 * @param account whose turn it takes: an Account, or the platform App
 * @param subject the id of what was deleted or changed
 * @param details JSON, in a form that depends on the kind
 * @param position the id of the last row that was dealt with, or empty
 */
public record Cleanup(
        long id,
        String account,
        AppId appId,
        CleanupKind kind,
        String subject,
        String details,
        String position,
        Instant createdAt) {
    public <T> T details(Class<T> type) {
        return Json.read(details, type);
    }
}
