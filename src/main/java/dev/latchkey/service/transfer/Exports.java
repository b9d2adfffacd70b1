package dev.latchkey.service.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.social.Identity;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turns;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserView;
import dev.latchkey.provider.database.BulkUserRepository;
import dev.latchkey.provider.encryption.DataKey;
import dev.latchkey.provider.encryption.DataKeys;
import dev.latchkey.provider.encryption.SealedAs;
import dev.latchkey.provider.files.SafeCsv;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.transfer.source.OwnRows;
import jakarta.inject.Singleton;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Writes all of an App's users, a page at a time. */
@Singleton
public class Exports {
    private static final int FIRST_PAGE = 16;
    private static final int MAX_PAGE = 1000;
    private static final List<String> CSV_COLUMNS = List.of(
            "id",
            "external_id",
            "email",
            "email_verified",
            "username",
            "name",
            "given_name",
            "family_name",
            "phone_number",
            "phone_number_verified",
            "roles",
            "banned",
            "expires_at",
            "public_metadata",
            "private_metadata",
            "created_at",
            "last_sign_in_at");

    private final BulkUserRepository users;
    private final DataKeys dataKeys;
    private final EventLog events;
    /** Each holds a worker thread for as long as its reader takes. */
    private final Turns downloads = Turns.of("an export", 16, 1);

    Exports(BulkUserRepository users, DataKeys dataKeys, EventLog events) {
        this.users = users;
        this.dataKeys = dataKeys;
        this.events = events;
    }

    @Schema(name = "ExportFormat")
    public enum Format implements WireName {
        NDJSON,
        CSV
    }

    /** As much as is held at once. */
    private record Part(List<User> users, List<Identity> identities) {}

    /** Secrets are hashes and TOTP secrets, which CSV never has. */
    public void write(App app, Format format, boolean withSecrets, Caller caller, OutputStream out) {
        boolean secrets = withSecrets && format == Format.NDJSON;
        downloads.run(Owner.of(app), () -> {
            events.record(
                    app.id(),
                    EventType.EXPORT_STARTED,
                    EventData.target(app.id()).because(secrets ? "with_secrets" : "without_secrets"),
                    caller);
            try {
                writeAll(app, format, secrets, new BufferedWriter(new OutputStreamWriter(out, UTF_8)));
                return true;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private void writeAll(App app, Format format, boolean secrets, Writer text) throws IOException {
        SafeCsv csv = format == Format.CSV ? new SafeCsv(text) : null;
        if (csv != null) {
            csv.write(CSV_COLUMNS);
        }
        for (Part part = partOf(app.id(), users.after(app.id(), null, FIRST_PAGE));
                !part.users().isEmpty();
                part = after(app.id(), part.users())) {
            for (Iterator<ObjectNode> rows = rowsOf(app.id(), part, secrets); rows.hasNext(); ) {
                ObjectNode row = rows.next();
                if (csv == null) {
                    text.write(row + "\n");
                } else {
                    csv.write(CSV_COLUMNS.stream()
                            .map(row::path)
                            .map(value -> value.isContainerNode() ? value.toString() : value.asText(""))
                            .toList());
                }
            }
        }
        text.flush();
    }

    /** What does not fit into a page is read in vain, so it asks for only a few more than last time. */
    private Part after(AppId app, List<User> page) {
        return partOf(app, users.after(app, page.get(page.size() - 1), Math.min(MAX_PAGE, page.size() * 5 / 4 + 1)));
    }

    private Part partOf(AppId app, List<User> page) {
        return users.identitiesOf(app, page.stream().map(User::id).toList())
                .map(identities -> new Part(page, identities))
                .orElseGet(() -> partOf(app, page.subList(0, page.size() / 2)));
    }

    /** One at a time, since metadata as a tree can take forty times its size. */
    private Iterator<ObjectNode> rowsOf(AppId app, Part part, boolean secrets) {
        List<User> page = part.users();
        List<UserId> ids = page.stream().map(User::id).toList();
        Map<UserId, List<Identity>> identities =
                part.identities().stream().collect(Collectors.groupingBy(Identity::userId));
        Map<UserId, BulkUserRepository.Movable> factors = users.factorsOf(app, ids).stream()
                .collect(Collectors.toMap(BulkUserRepository.Movable::user, owned -> owned));
        Map<UserId, DataKey> keys = dataKeys.of(
                app,
                factors.values().stream()
                        .filter(owned -> secrets && owned.totp() != null)
                        .map(BulkUserRepository.Movable::user)
                        .toList());
        return page.stream()
                .map(user -> {
                    ObjectNode row = Json.MAPPER.createObjectNode().put(OwnRows.MARK, OwnRows.VERSION);
                    Stream.of(UserView.of(user), user.details(), user.duties())
                            .map(Json::tree)
                            .forEach(row::setAll);
                    row.set(
                            "identities",
                            Json.MAPPER.valueToTree(identities.getOrDefault(user.id(), List.of()).stream()
                                    .map(Identity::external)
                                    .toList()));
                    if (secrets && user.passwordHash() != null) {
                        row.put("password_hash", user.passwordHash().value());
                    }
                    Optional.ofNullable(factors.get(user.id()))
                            .ifPresent(owned -> addFactors(row, owned, keys.get(user.id())));
                    return row;
                })
                .iterator();
    }

    private static void addFactors(ObjectNode row, BulkUserRepository.Movable factors, @Nullable DataKey key) {
        Sealed totp = factors.totp();
        if (factors.byEmail()) {
            row.put("email_second_factor", true);
        }
        if (totp != null && key != null) {
            row.set(
                    "totp",
                    Json.read(
                            key.open(totp, SealedAs.TOTP_SECRET, factors.user().value()), JsonNode.class));
        } else if (!factors.byEmail() && (totp != null || factors.byPasskey())) {
            row.put("second_factor_left_out", true);
        }
    }
}
