package dev.latchkey.service.oauth;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ClientAuthMethod;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.tokens.ClientJwts;
import dev.latchkey.provider.tokens.UnverifiedJwt;
import dev.latchkey.service.client.ClientDirectory;
import dev.latchkey.service.client.MetadataDocuments;
import dev.latchkey.service.limit.Admission;
import dev.latchkey.service.workers.WorkerThreads;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Authenticates a client at an OAuth endpoint. It never blocks its caller. */
@Singleton
public class ClientAuthentication {
    /** What clients may sign their assertions and DPoP proofs with. */
    public static final List<String> ALGORITHMS = ClientJwts.ALGORITHMS;

    private final ClientDirectory clients;
    private final MetadataDocuments documents;
    private final ClientAssertions assertions;
    private final WorkerThreads workers;
    private final Clock clock;

    ClientAuthentication(
            ClientDirectory clients,
            MetadataDocuments documents,
            ClientAssertions assertions,
            WorkerThreads workers,
            Clock clock) {
        this.clients = clients;
        this.documents = documents;
        this.assertions = assertions;
        this.workers = workers;
        this.clock = clock;
    }

    /** A client with an assertion need not name itself (RFC 7521 section 4.2). */
    public record Offered(
            @Nullable ClientId clientId,
            @Nullable Secret secret,
            @Nullable Token assertion) {}

    public CompletableFuture<Client> authenticate(
            App app, Offered offered, String endpoint, Caller caller, Admission admission) {
        Token assertion = offered.assertion();
        ClientId id = Optional.ofNullable(offered.clientId())
                .or(() -> Optional.ofNullable(assertion)
                        .flatMap(jwt -> UnverifiedJwt.claim(jwt, "sub"))
                        .flatMap(subject -> InvalidValue.ifValid(() -> new ClientId(subject))))
                .orElseThrow(() -> new OAuthRefusal(OAuthRefusal.Code.INVALID_CLIENT, "The request names no client."));
        // Fetching a document costs too much to do it for an address that is over its limit.
        if (id.isUrl()) {
            admission.requireRoom();
        }
        return assertion == null && !id.isUrl()
                ? clients.find(app.id(), id).thenApply(found -> check(app, found, offered, endpoint))
                : workers.submit(
                        Owner.of(app).as(caller), () -> check(app, resolve(app, id, caller), offered, endpoint));
    }

    private Optional<Client> resolve(App app, ClientId id, Caller caller) {
        try {
            return documents.resolveOrLastKnown(app, id, caller);
        } catch (Refusal refusal) {
            throw refusal.problem() == Problem.VALIDATION_FAILED
                    ? new OAuthRefusal(OAuthRefusal.Code.INVALID_CLIENT, refusal.detail())
                    : refusal;
        }
    }

    private Client check(App app, Optional<Client> found, Offered offered, String endpoint) {
        Secret secret = offered.secret();
        Token assertion = offered.assertion();
        Client client = found.filter(known -> assertion != null
                        ? known.settings().tokenEndpointAuthMethod() == ClientAuthMethod.PRIVATE_KEY_JWT
                        : secret == null ? known.settings().isPublic() : known.accepts(secret, clock.instant()))
                .orElseThrow(() -> new OAuthRefusal(
                        OAuthRefusal.Code.INVALID_CLIENT,
                        "The client is unknown, or did not authenticate as it is registered to."));
        if (assertion != null) {
            assertions.verify(app, client, assertion, endpoint);
        }
        return client;
    }
}
