package dev.latchkey.service.client;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ClientAuthMethod;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.database.ClientRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.outbound.OutboundFailure;
import dev.latchkey.provider.outbound.RemoteDocuments;
import dev.latchkey.service.limit.RateLimits;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.Optional;

/** Clients whose id is the address of their own metadata (draft-ietf-oauth-client-id-metadata-document). */
@Singleton
public class MetadataDocuments {
    private final RemoteDocuments documents;
    private final SelfDescription description;
    private final SelfDescribedClients stored;
    private final ClientDirectory directory;
    private final ClientRepository clients;
    private final RateLimits limits;
    private final Transactions transactions;

    MetadataDocuments(
            RemoteDocuments documents,
            SelfDescription description,
            SelfDescribedClients stored,
            ClientDirectory directory,
            ClientRepository clients,
            RateLimits limits,
            Transactions transactions) {
        this.documents = documents;
        this.description = description;
        this.stored = stored;
        this.directory = directory;
        this.clients = clients;
        this.limits = limits;
        this.transactions = transactions;
    }

    /** Any client of the App. One with a document is as that says now, and is refused while it cannot be read. */
    public Optional<Client> resolve(App app, ClientId id, Caller caller) {
        return resolve(app, id, false, caller);
    }

    /** An outage of a client's own site must not end its users' refresh tokens, so what it last said then still counts. */
    public Optional<Client> resolveOrLastKnown(App app, ClientId id, Caller caller) {
        return resolve(app, id, true, caller);
    }

    private Optional<Client> resolve(App app, ClientId id, boolean ridesOutOutages, Caller caller) {
        Optional<Client> known = directory.get(app.id(), id);
        if (!id.isUrl()) {
            return known;
        }
        if (!app.settings().takesMetadataDocuments()) {
            return Optional.empty();
        }
        if (known.isEmpty()) {
            limits.takeFlow(app.id(), caller);
        }
        try {
            return Optional.of(store(app, id, known, read(app, id), caller));
        } catch (OutboundFailure | OAuthRefusal | InvalidValue fault) {
            if (ridesOutOutages && known.isPresent() && fault instanceof OutboundFailure) {
                return known;
            }
            throw Refusal.invalid(
                    "client_id",
                    "names a metadata document that cannot be used: "
                            + requireNonNull(fault.getMessage()).replaceFirst("\\.$", ""));
        }
    }

    private ClientSettings read(App app, ClientId id) {
        URI url = Urls.web(id.value());
        if (url.getRawPath().length() < 2
                || url.getRawFragment() != null
                || url.getPath().matches(".*/\\.\\.?(/.*)?")) {
            throw new InvalidValue("its URL must have a path, and no fragment or dot segment");
        }
        if (!(documents.get(Owner.of(app), false, new WebUrl(id.value()), false) instanceof ObjectNode document)
                || !id.value().equals(document.path("client_id").textValue())) {
            throw new InvalidValue("its client_id must be its own URL");
        }
        ClientSettings settings = description.read(app, document, ClientAuthMethod.NONE);
        if (settings.usesSecret() || document.has("client_secret") || settings.clientName() == null) {
            throw new InvalidValue("it must have a client_name, and cannot use a client secret");
        }
        return settings;
    }

    private Client store(App app, ClientId id, Optional<Client> known, ClientSettings settings, Caller caller) {
        if (known.isPresent()
                && SelfDescribedClients.revised(known.get(), settings)
                        .equals(known.get().settings())) {
            return known.get();
        }
        if (known.isEmpty()) {
            stored.takeAllowance(app, caller);
        }
        return transactions.get(() -> {
            clients.lockId(app.id(), id);
            return clients.lock(app.id(), id)
                    .map(client -> stored.replace(app, client, settings, caller))
                    .orElseGet(() -> stored.add(app, id, settings, Client.Source.METADATA_DOCUMENT, caller)
                            .client());
        });
    }
}
