package dev.latchkey.service.transfer.source;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.social.Connection;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.social.ProviderName;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.transfer.ImportNote;
import dev.latchkey.model.transfer.ImportOptions;
import dev.latchkey.model.transfer.ImportSource;
import dev.latchkey.model.transfer.Newcomer;
import dev.latchkey.provider.files.FieldNames;
import dev.latchkey.provider.files.RawRow;
import dev.latchkey.provider.passwords.FirebaseHash;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns the rows of one file into users. The first row tells whose file it is. */
public final class RowReader {
    private static final int MAX_UNKNOWN_FIELDS = 100;

    private final AppId app;
    private final ImportOptions options;
    private final Map<ProviderName, String> issuers;
    private final Function<Password, PasswordHash> hasher;
    private final FirebaseHash.@Nullable Project firebase;
    private final Set<String> unknownFields = new HashSet<>();
    private @Nullable ImportSource source;
    private boolean first = true;

    /** The newcomer is null for a row that was refused or left out. */
    public record Read(@Nullable Newcomer newcomer, List<ImportNote> notes) {}

    public RowReader(
            AppId app, ImportOptions options, List<Connection> connections, Function<Password, PasswordHash> hasher) {
        this.app = app;
        this.options = options;
        this.hasher = hasher;
        this.source = options.source();
        this.firebase = options.firebase() == null ? null : FirebaseRows.project(options.firebase());
        this.issuers = connections.stream()
                .filter(connection -> connection.settings().issuer() != null)
                .collect(Collectors.toMap(
                        Connection::name,
                        connection ->
                                requireNonNull(connection.settings().issuer()).value()));
    }

    public @Nullable ImportSource source() {
        return source;
    }

    public Read read(RawRow row, Instant now) {
        if (row.fault() != null) {
            return refused(row, row.fault());
        }
        Draft draft = new Draft(row.number(), new Fields(row.fields()), options);
        try {
            readVendors(draft, now);
            if (draft.leftOut) {
                return new Read(null, draft.notes);
            }
            Newcomer newcomer = CommonFields.finish(draft, app, hasher, now);
            noteWhatIsMissed(draft);
            return new Read(newcomer, draft.notes);
        } catch (InvalidValue invalid) {
            return refused(row, requireNonNullElse(invalid.field(), "A value") + " " + invalid.reason() + ".");
        } catch (Spellings.Ambiguous ambiguous) {
            return refused(row, requireNonNull(ambiguous.getMessage()));
        }
    }

    private void readVendors(Draft draft, Instant now) {
        // A list with obvious names is what is left when nothing else fits, so a later row may still tell.
        if (source == null || (source == ImportSource.CSV && options.source() == null)) {
            source = sourceOf(draft.fields);
        }
        switch (source) {
            case CLERK -> ClerkRows.read(draft);
            case AUTH0 -> Auth0Rows.read(draft);
            case FIREBASE -> FirebaseRows.read(draft, firebase);
            case KEYCLOAK -> KeycloakRows.read(draft);
            case SUPABASE -> SupabaseRows.read(draft, now);
            case LATCHKEY -> OwnRows.read(draft);
            case CSV -> {}
        }
        // A provider that is not built in knows its people by issuer and subject together.
        draft.identities.replaceAll(
                link -> issuers.containsKey(link.provider()) && !link.subject().contains(" ")
                        ? new ExternalIdentity(
                                link.provider(), issuers.get(link.provider()) + " " + link.subject(), link.email())
                        : link);
    }

    private static ImportSource sourceOf(Fields fields) {
        if (fields.has(FieldNames.plain(OwnRows.MARK))) {
            return ImportSource.LATCHKEY;
        }
        if (fields.has("passwordhasher", "verifiedemailaddresses")) {
            return ImportSource.CLERK;
        }
        if (fields.has("localid")) {
            return ImportSource.FIREBASE;
        }
        if (fields.has(
                "credentials", "createdtimestamp", "realmroles", "federatedidentities", "serviceaccountclientid")) {
            return ImportSource.KEYCLOAK;
        }
        if (fields.has("emailconfirmedat", "rawusermetadata", "banneduntil", "factortype", "identitydata")
                || (fields.has("providerid") && fields.has("userid"))
                || (fields.has("encryptedpassword") && fields.has("confirmedat", "deletedat", "aud", "instanceid"))) {
            return ImportSource.SUPABASE;
        }
        boolean hasAuth0Id = fields.peek("id").has("$oid")
                || (fields.peek("userid").asText() + fields.peek("id").asText()).contains("|");
        return hasAuth0Id
                        || fields.isQuotedByAuth0()
                        || fields.has("custompasswordhash", "mfafactors", "identities", "appmetadata", "usermetadata")
                ? ImportSource.AUTH0
                : ImportSource.CSV;
    }

    private void noteWhatIsMissed(Draft draft) {
        for (String field : draft.fields.unread()) {
            if (unknownFields.size() < MAX_UNKNOWN_FIELDS && unknownFields.add(field)) {
                draft.warn(
                        "The field " + field + " has no place in Latchkey, and was left out here and in later rows.");
            }
        }
        if (first && source == ImportSource.CSV && !options.verified() && !draft.fields.has(CommonFields.VERIFIED)) {
            draft.warn(
                    "The file does not say whose address is verified, so users confirm theirs at their first sign-in. The option email_verified spares them that.");
        }
        first = false;
    }

    private static Read refused(RawRow row, String cause) {
        return new Read(null, List.of(ImportNote.error(row.number(), cause + " The row was not imported.")));
    }
}
