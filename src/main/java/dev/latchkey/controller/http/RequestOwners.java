package dev.latchkey.controller.http;

import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.service.account.ManagerAccounts;
import dev.latchkey.service.app.AppDirectory;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Works out whose work a request is, without blocking and before anything in it has been checked. */
@Singleton
class RequestOwners {
    private final AppDirectory apps;
    private final ManagerAccounts managers;

    RequestOwners(AppDirectory apps, ManagerAccounts managers) {
        this.apps = apps;
        this.managers = managers;
    }

    /** It goes by who is calling, since anyone can name another tenant's App in the path. */
    static boolean isManagement(RoutingContext http) {
        String path = http.normalizedPath();
        return path.startsWith("/v1") || path.startsWith(Destination.DASHBOARD);
    }

    /** @param app as the route's path has it */
    CompletableFuture<Owner> of(RoutingContext http, @Nullable String app) {
        Caller caller = Callers.of(http);
        Owner stranger = Owner.UNKNOWN.as(caller);
        if (isManagement(http)) {
            return manager(http, stranger).orElse(CompletableFuture.completedFuture(stranger));
        }
        return Optional.ofNullable(app)
                .flatMap(id -> InvalidValue.ifValid(() -> new AppId(id)))
                .map(id -> apps.load(id)
                        .handle((found, failure) ->
                                found == null ? stranger : Owner.of(found).as(caller)))
                .orElse(CompletableFuture.completedFuture(stranger));
    }

    private Optional<CompletableFuture<Owner>> manager(RoutingContext http, Owner stranger) {
        if (http.normalizedPath().startsWith(Destination.DASHBOARD)) {
            return Optional.ofNullable(http.request().getCookie(Call.SESSION_COOKIE))
                    .map(cookie -> managers.ofCookie(new Secret(cookie.getValue()), stranger));
        }
        return AuthorizationHeader.credentials(http, "Bearer")
                .or(() -> AuthorizationHeader.credentials(http, "DPoP"))
                .map(token -> managers.ofToken(new Token(token), stranger));
    }
}
