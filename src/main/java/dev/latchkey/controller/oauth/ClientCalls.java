package dev.latchkey.controller.oauth;

import dev.latchkey.controller.http.Callers;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.http.PresentedTokens;
import dev.latchkey.controller.http.RequestLimits;
import dev.latchkey.controller.http.SuspensionGuard;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.DpopProof;
import dev.latchkey.model.oauth.TokenTarget;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.client.ApiResources;
import dev.latchkey.service.limit.Admission;
import dev.latchkey.service.oauth.ClientAuthentication;
import dev.latchkey.service.oauth.ClientLimits;
import dev.latchkey.service.session.DpopProofs;
import dev.latchkey.service.workers.WorkerThreads;
import dev.latchkey.service.workers.WorkerThreads.Pacing;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The steps that every call of a client shares, in their order: read the form, find the App, authenticate and limit the client. */
@Singleton
class ClientCalls {
    private final AppDirectory apps;
    private final ClientAuthentication clients;
    private final WorkerThreads workers;
    private final PresentedTokens presented;
    private final DpopProofs proofs;
    private final ApiResources resources;
    private final ClientLimits limits;
    private final SuspensionGuard suspension;

    ClientCalls(
            AppDirectory apps,
            ClientAuthentication clients,
            WorkerThreads workers,
            PresentedTokens presented,
            DpopProofs proofs,
            ApiResources resources,
            ClientLimits limits,
            SuspensionGuard suspension) {
        this.limits = limits;
        this.suspension = suspension;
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
        Admission admission = RequestLimits.of(http);
        return apps.load(appId)
                .thenCompose(app -> suspension.admit(http, app))
                .thenCompose(app -> clients.authenticate(
                                app, offered, presented.urlOf(http), Callers.of(http), admission)
                        .thenCompose(client -> suspension.admit(http, client))
                        .thenCompose(client -> admit(
                                new ClientCall(
                                        app,
                                        client,
                                        form,
                                        Callers.behind(http, client),
                                        presented.proofIn(http).orElse(null)),
                                admission)));
    }

    private CompletableFuture<ClientCall> admit(ClientCall call, Admission admission) {
        return (isForUser(call)
                        ? limits.chargeForUser(call.app(), call.client(), call.caller(), admission)
                        : limits.charge(call.app(), call.client(), admission))
                .thenApply(charged -> {
                    admission.requireRoom();
                    return call;
                });
    }

    /** Naming a visitor does not get a backend more machine tokens. */
    private static boolean isForUser(ClientCall call) {
        Caller.Relay relay = call.caller().relay();
        if (relay == null) {
            return false;
        }
        String grant = call.form().raw("grant_type");
        return relay == Caller.Relay.NAMING_VISITOR ? !grant.equals("client_credentials") : grant.equals("password");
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

    <T> CompletableFuture<T> revokeOnWorker(ClientCall call, Supplier<T> work) {
        return workers.submit(Owner.of(call.app()).as(call.caller()), Pacing.NEVER, work);
    }
}
