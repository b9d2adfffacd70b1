package dev.latchkey.controller.http;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.service.limit.Admission;
import dev.latchkey.service.oauth.Backends;
import dev.latchkey.service.oauth.ClientLimits;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Lets a tenant's backend authenticate as its client at the sign-in API, which asks nobody to. */
@Singleton
public class BackendCalls {
    /** Takes what Authorization would, for the routes at which that carries the user's token. */
    public static final String CLIENT_HEADER = "Latchkey-Client-Authorization";

    private static final CompletableFuture<Void> DONE = CompletableFuture.completedFuture(null);
    private static final CompletableFuture<Optional<Client>> NONE = CompletableFuture.completedFuture(Optional.empty());

    private final Backends backends;
    private final ClientLimits limits;

    BackendCalls(Backends backends, ClientLimits limits) {
        this.backends = backends;
        this.limits = limits;
    }

    /** An Authorization that is no backend's is passed over, since a browser sends one to a site behind a password. */
    CompletableFuture<Void> admit(RoutingContext http, LimitedRoute route, App app, Admission admission) {
        String own = http.request().getHeader(CLIENT_HEADER);
        String header = own != null ? own : http.request().getHeader("Authorization");
        if (header == null) {
            return DONE;
        }
        Optional<String> bearer = own == null && route.takesUsers()
                ? Optional.empty()
                : AuthorizationHeader.credentials(header, "Bearer");
        CompletableFuture<Optional<Client>> found = bearer.flatMap(
                        token -> InvalidValue.ifValid(() -> new Token(token)))
                .map(token -> backends.byToken(app, token))
                .or(() -> AuthorizationHeader.credentials(header, "Basic").flatMap(basic -> bySecret(app, basic)))
                .orElse(NONE);
        return found.thenCompose(backend -> {
            if (backend.isEmpty() && own != null) {
                throw Refusal.of(
                        Problem.INVALID_TOKEN,
                        CLIENT_HEADER + " must have the id and secret, or a machine token, of a first-party client.");
            }
            return backend.map(client -> limits.chargeForUser(app, client, Callers.behind(http, client), admission))
                    .orElse(DONE);
        });
    }

    private Optional<CompletableFuture<Optional<Client>>> bySecret(App app, String base64) {
        return AuthorizationHeader.basic(base64)
                .filter(basic -> !basic.password().isBlank())
                .flatMap(basic -> InvalidValue.ifValid(() -> backends.bySecret(
                        app,
                        new ClientId(basic.user()),
                        new Secret(basic.password().strip()))));
    }
}
