package dev.latchkey.service.transfer.source;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.transfer.UnusableFile;
import dev.latchkey.model.user.ExternalId;
import dev.latchkey.provider.files.FieldNames;

/** What Latchkey's own export has beyond the fields with obvious names. */
public final class OwnRows {
    /** The field that marks a row of an export, and holds the version of its format. */
    public static final String MARK = "latchkey_export";

    public static final int VERSION = 1;

    private OwnRows() {}

    static void read(Draft draft) {
        Fields fields = draft.fields;
        if (fields.json(FieldNames.plain(MARK)).asInt() > VERSION) {
            throw new UnusableFile("This export is from a newer Latchkey. Upgrade this one first.");
        }
        for (JsonNode link : fields.json("identities")) {
            draft.identity(
                    link.path("provider").asText(),
                    link.path("subject").asText(),
                    link.path("email").asText(""));
        }
        JsonNode totp = fields.json("totp");
        if (totp.isObject()) {
            draft.totp(
                    totp.path("base32").asText(),
                    totp.path("algorithm").asText(),
                    totp.path("digits").asInt(),
                    totp.path("period_seconds").asInt());
        }
        if (Boolean.TRUE.equals(fields.flag("secondfactorleftout"))) {
            draft.loseFactor("A second factor that the export lacks");
        }
        // A user who has an external id gets a new id beside it.
        draft.externalId = fields.take(ExternalId::new, "externalid", "id");
        fields.ignore("haspassword", "updatedat", "id");
    }
}
