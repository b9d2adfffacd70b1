package dev.latchkey.service.transfer.source;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.account.QuotaLimit;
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
import dev.latchkey.model.transfer.Realm;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.ExternalId;
import dev.latchkey.provider.files.Envelopes;
import dev.latchkey.provider.files.RawRow;
import dev.latchkey.provider.passwords.FirebaseHash;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns the rows of one file into users. The first row tells whose file it is. */
public final class RowReader {
    private static final int MAX_GENERAL_WARNINGS = 300;

    private final AppId app;
    private final ImportOptions options;
    private final Map<ProviderName, String> issuers;
    private final Function<Password, PasswordHash> hasher;
    private final FirebaseHash.@Nullable Project firebase;
    private final Realm realm;
    private final QuotaLimit hashCost;
    private final Set<String> said = new HashSet<>();
    private @Nullable ImportSource source;

    /**
     * What became of a row.
     *
     * @param newcomer null for a row that was refused or left out
     * @param general the warnings that speak for later rows too
     * @param droppedId that of a user who was refused or left out, in a file whose other tables may name them
     */
    public record Read(
            @Nullable Newcomer newcomer,
            List<ImportNote> notes,
            List<ImportNote> general,
            RawRow.Part part,
            @Nullable ExternalId droppedId) {
        static Read without(RawRow row, List<ImportNote> notes) {
            Optional<ExternalId> id = row.part() == RawRow.Part.USER
                    ? InvalidValue.ifValid(() -> Optional.<ExternalId>ofNullable(
                                    new Fields(Envelopes.open(row.fields())).take(Spellings::id, CommonFields.ID)))
                            .flatMap(found -> found)
                    : Optional.empty();
            return new Read(null, notes, List.of(), row.part(), id.orElse(null));
        }
    }

    /** The realm is that of a file of Keycloak's. */
    public RowReader(
            AppId app,
            ImportOptions options,
            @Nullable Realm realm,
            List<Connection> connections,
            Function<Password, PasswordHash> hasher,
            QuotaLimit hashCost) {
        this.hashCost = hashCost;
        this.app = app;
        this.options = options;
        this.hasher = hasher;
        this.realm = requireNonNullElse(realm, Realm.UNKNOWN);
        this.source = options.source() == null && realm != null ? ImportSource.KEYCLOAK : options.source();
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
            return refused(row, faultOfAddress(row) + row.fault());
        }
        if (row.part() == RawRow.Part.ADDITION && row.fields().isEmpty()) {
            return Read.without(row, List.of());
        }
        Draft draft = new Draft(row.number(), new Fields(Envelopes.open(row.fields())), options, hashCost, now);
        Optional.ofNullable(row.warning()).ifPresent(draft::warn);
        try {
            readVendors(draft);
            if (!draft.supplement && !draft.leftOut) {
                Standing.read(draft);
            }
            if (draft.leftOut) {
                return Read.without(row, draft.notes);
            }
            Newcomer newcomer = CommonFields.finish(draft, app, hasher, now);
            return new Read(newcomer, draft.notes, generalNotes(draft), row.part(), null);
        } catch (InvalidValue invalid) {
            return refused(row, requireNonNullElse(invalid.field(), "A value") + " " + invalid.reason() + ".");
        } catch (Dates.Ambiguous ambiguous) {
            return refused(row, requireNonNull(ambiguous.getMessage()));
        }
    }

    private void readVendors(Draft draft) {
        // A list with obvious names is what is left when nothing else fits, so a later row may still tell.
        if (source == null || (source == ImportSource.CSV && options.source() == null)) {
            source = Sources.of(draft.fields);
        }
        if (draft.fields.isAddition() && (source == ImportSource.CSV || source == ImportSource.SUPABASE)) {
            AdditionRows.read(draft);
        } else {
            switch (source) {
                case CLERK -> ClerkRows.read(draft);
                case AUTH0 -> Auth0Rows.read(draft);
                case FIREBASE -> FirebaseRows.read(draft, firebase);
                case KEYCLOAK -> KeycloakRows.read(draft, realm);
                case SUPABASE -> SupabaseRows.read(draft);
                case LATCHKEY -> OwnRows.read(draft);
                case CSV -> FrameworkRows.read(draft);
            }
        }
        // A provider that is not built in knows its people by issuer and subject together.
        draft.identities.replaceAll(
                link -> issuers.containsKey(link.provider()) && !link.subject().contains(" ")
                        ? new ExternalIdentity(
                                link.provider(), issuers.get(link.provider()) + " " + link.subject(), link.email())
                        : link);
    }

    private List<ImportNote> generalNotes(Draft draft) {
        for (String name : draft.fields.unreadNames()) {
            draft.warnOnce("The field " + draft.fields.nameOf(name)
                    + " has no place in Latchkey, and was left out here and in later rows.");
        }
        if (source == ImportSource.CSV
                && !draft.supplement
                && draft.verified == null
                && !options.verified()
                && !draft.fields.has(Standing.VERIFIED)) {
            draft.warnOnce(
                    "The file does not say whose address is verified, so users confirm theirs at their first sign-in. The option email_verified spares them that.");
        }
        List<ImportNote> notes = new ArrayList<>();
        for (String sentence : draft.general) {
            if (said.size() <= MAX_GENERAL_WARNINGS && said.add(sentence)) {
                notes.add(ImportNote.warning(
                        draft.row,
                        said.size() > MAX_GENERAL_WARNINGS
                                ? "More fields were left out or not understood than the report can name."
                                : sentence));
            }
        }
        return notes;
    }

    /** A line that is no user at all is best told by this. */
    private static String faultOfAddress(RawRow row) {
        try {
            new Fields(row.fields()).take(Email::new, CommonFields.EMAIL);
            return "";
        } catch (InvalidValue invalid) {
            return invalid.field() + " " + invalid.reason() + ". ";
        }
    }

    private static Read refused(RawRow row, String cause) {
        return Read.without(row, List.of(ImportNote.error(row.number(), cause + " The row was not imported.")));
    }
}
