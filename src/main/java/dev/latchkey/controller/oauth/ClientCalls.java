package dev.latchkey.controller.oauth;

import dev.latchkey.controller.http.Callers;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.oauth.ClientAuthentication;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;

/** The steps that every call of a client shares, in their order: read the form, find the App, authenticate the client. */
@Singleton
class ClientCalls {
    private final AppDirectory apps;
    private final ClientAuthentication clients;
    private final ExecutorService workers;

    ClientCalls(AppDirectory apps, ClientAuthentication clients, ExecutorService workers) {
        this.apps = apps;
        this.clients = clients;
        this.workers = workers;
    }

    record ClientCall(App app, Client client, Parameters form, Caller caller) {}

    CompletableFuture<ClientCall> authenticate(AppId appId, RoutingContext http, byte[] body) {
        Parameters form = Parameters.ofForm(http, body);
        ClientAuthentication.Offered offered = OfferedClient.from(http, form);
        return apps.load(appId)
                .thenCompose(app -> clients.authenticate(app, offered)
                        .thenApply(client -> new ClientCall(app, client, form, Callers.of(http))));
    }

    /** Leaves the event loop for work that waits on the database. */
    <T> CompletableFuture<T> onWorker(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, workers);
    }
}
