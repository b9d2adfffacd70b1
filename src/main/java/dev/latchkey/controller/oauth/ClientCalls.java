package dev.latchkey.controller.oauth;

import dev.latchkey.controller.http.Callers;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.http.PresentedTokens;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.DpopProof;
import dev.latchkey.model.oauth.TokenTarget;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.client.ApiResources;
import dev.latchkey.service.oauth.ClientAuthentication;
import dev.latchkey.service.session.DpopProofs;
import dev.latchkey.service.workers.WorkerThreads;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The steps that every call of a client shares, in their order: read the form, find the App, authenticate the client. */
@Singleton
class ClientCalls {
    private final AppDirectory apps;
    private final ClientAuthentication clients;
    private final WorkerThreads workers;
    private final PresentedTokens presented;
    private final DpopProofs proofs;
    private final ApiResources resources;

    ClientCalls(
            AppDirectory apps,
            ClientAuthentication clients,
            WorkerThreads workers,
            PresentedTokens presented,
            DpopProofs proofs,
            ApiResources resources) {
        this.resources = resources;
        this.proofs = proofs;
        this.presented = presented;
        this.apps = apps;
        this.clients = clients;
        this.workers = workers;
    }

    record ClientCall(
            App app,
            Client client,
            Parameters form,
            Caller caller,
            @Nullable DpopProof proof) {}

    CompletableFuture<ClientCall> authenticate(AppId appId, RoutingContext http, byte[] body) {
        Parameters form = Parameters.ofForm(http, body);
        ClientAuthentication.Offered offered = OfferedClient.from(http, form);
        return apps.load(appId)
                .thenCompose(app -> clients.authenticate(app, offered, presented.urlOf(http), Callers.of(http))
                        .thenApply(client -> new ClientCall(
                                app,
                                client,
                                form,
                                Callers.of(http),
                                presented.proofIn(http).orElse(null))));
    }

    /** The resources that the call names, and the key of its DPoP proof. */
    CompletableFuture<TokenTarget> targetOf(ClientCall call, List<String> resourceNames) {
        DpopProof proof = call.proof();
        return resources
                .named(call.app(), resourceNames)
                .thenCompose(audience -> proof == null
                        ? CompletableFuture.completedFuture(new TokenTarget(audience, null))
                        : proofs.keyOf(call.app(), proof).thenApply(key -> new TokenTarget(audience, key)));
    }

    /** Leaves the event loop for work that waits on the database. */
    <T> CompletableFuture<T> onWorker(ClientCall call, Supplier<T> work) {
        return workers.submit(Owner.of(call.app()).as(call.caller()), work);
    }
}
