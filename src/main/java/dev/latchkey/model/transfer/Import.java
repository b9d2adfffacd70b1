package dev.latchkey.model.transfer;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ImportId;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.text.WireName;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One file on its way into an App. */
public record Import(
        ImportId id,
        AppId appId,
        Status status,
        boolean dryRun,
        long size,
        @Nullable Sealed options,
        long position,
        Tally tally,
        Instant createdAt) {
    @Schema(name = "ImportStatus")
    public enum Status implements WireName {
        UPLOADING,
        RUNNING,
        DONE,
        FAILED
    }

    /** Whether it is a finished preview whose file is still there. */
    public boolean canBeConfirmed() {
        return dryRun && status == Status.DONE && options != null;
    }
}
