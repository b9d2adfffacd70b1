package dev.latchkey.controller.http;

import dev.latchkey.model.Futures;
import dev.latchkey.model.account.Manager;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.service.quota.Suspensions;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;

/**
 * Turns away the requests of a suspended Account, once it is known whose they are. Only routes that end access go on. What
 * an App publishes (its metadata and keys) does not pass here, since a client needs that to revoke a token.
 */
@Singleton
public class SuspensionGuard {
    private static final Pattern SIGN_OUT =
            Pattern.compile("/apps/\\w+/(v1/sign-out|sign-out|oauth2/logout|oauth2/revoke)/?");

    /** The JWKS is still served, so a leaked key must be able to leave it. */
    private static final Pattern KEY_WITHDRAWAL =
            Pattern.compile("/v1/apps/\\w+/keys/(emergency-rotation|[^/]+/retire)/?");

    private static final Pattern ENDED_BY_DELETE =
            Pattern.compile("(/v1/credentials|(/apps/\\w+/v1/me|/v1/apps/\\w+)(/(users|organizations)/\\w+)?"
                    + "/(sessions|api-keys|consents|trusted-devices|registration-tokens|invitations))(/[^/]*)?");

    private final Suspensions suspensions;

    SuspensionGuard(Suspensions suspensions) {
        this.suspensions = suspensions;
    }

    /** It never blocks. The text is for the App's users, who know of no Account. */
    public CompletableFuture<App> admit(RoutingContext http, App app) {
        return admit(
                http,
                app,
                suspensions.holds(app),
                "This App is unavailable, because the operator of this server has suspended it.");
    }

    /** It never blocks. */
    public CompletableFuture<Client> admit(RoutingContext http, Client client) {
        return admit(http, client, suspensions.holds(client), Problem.ACCOUNT_SUSPENDED.detail());
    }

    public Manager admit(RoutingContext http, Manager manager) {
        return Futures.await(
                admit(http, manager, suspensions.holds(manager.accountId()), Problem.ACCOUNT_SUSPENDED.detail()));
    }

    private static <T> CompletableFuture<T> admit(
            RoutingContext http, T subject, CompletableFuture<Boolean> suspended, String detail) {
        return suspended.thenApply(refused -> {
            if (refused && !endsAccess(http)) {
                throw Refusal.of(Problem.ACCOUNT_SUSPENDED, detail);
            }
            return subject;
        });
    }

    private static boolean endsAccess(RoutingContext http) {
        String path = http.normalizedPath();
        return SIGN_OUT.matcher(path).matches()
                || KEY_WITHDRAWAL.matcher(path).matches()
                || (http.request().method().equals(HttpMethod.DELETE)
                        && ENDED_BY_DELETE.matcher(path).matches());
    }
}
