package dev.latchkey.controller.http;

import dev.latchkey.model.Futures;
import dev.latchkey.model.account.Manager;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.net.AppOrigin;
import dev.latchkey.model.oauth.Presented;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.signin.Device;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.service.account.ManagerAuthentication;
import dev.latchkey.service.app.AppAdministration;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.limit.Admission;
import dev.latchkey.service.session.UserAuthentication;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import jakarta.ws.rs.core.UriInfo;
import org.jspecify.annotations.Nullable;

/** The request at hand, for routes that run on a worker thread: its App, and who makes it. */
@RequestScoped
public class Call {
    /** Carries the token of a device that may skip the second factor. */
    public static final String DEVICE_HEADER = "Latchkey-Device-Token";

    public static final String SESSION_COOKIE = "latchkey_session";

    static final String APP = "app";

    private final RoutingContext http;
    private final UriInfo uri;
    private final AppDirectory apps;
    private final AppAdministration administration;
    private final UserAuthentication users;
    private final ManagerAuthentication managers;
    private final PresentedTokens tokens;
    private final SuspensionGuard suspension;
    private @Nullable SignedIn signedIn;
    private @Nullable Manager manager;

    Call(
            RoutingContext http,
            UriInfo uri,
            AppDirectory apps,
            AppAdministration administration,
            UserAuthentication users,
            ManagerAuthentication managers,
            PresentedTokens tokens,
            SuspensionGuard suspension) {
        this.suspension = suspension;
        this.tokens = tokens;
        this.http = http;
        this.uri = uri;
        this.apps = apps;
        this.administration = administration;
        this.users = users;
        this.managers = managers;
    }

    public RoutingContext http() {
        return http;
    }

    public Admission admission() {
        return RequestLimits.of(http);
    }

    public Caller caller() {
        Caller caller = Callers.of(http);
        if (manager != null) {
            return caller.as(manager.actor());
        }
        String deviceToken = http.request().getHeader(DEVICE_HEADER);
        Caller onDevice =
                deviceToken == null ? caller : caller.on(new Device(null, null, Digest.of(deviceToken), null));
        return signedIn == null
                ? onDevice
                : onDevice.as(Actor.user(signedIn.user().id()));
    }

    /** The page that a script calls from, which decides the RP ID of a passkey. Native apps and backends name none. */
    public @Nullable AppOrigin page() {
        String origin = http.request().getHeader("Origin");
        return origin == null
                ? null
                : InvalidValue.ifValid(() -> new AppOrigin(origin))
                        .orElseThrow(() -> Refusal.of(Problem.ORIGIN_NOT_ALLOWED));
    }

    /** The App whose issuer the path is under. Tenants sign in to the dashboard as users of the platform App. */
    public App app() {
        App app = apps.get(http.normalizedPath().startsWith(Destination.DASHBOARD) ? AppId.PLATFORM : appId());
        return Futures.await(suspension.admit(http, app));
    }

    /** The App in the path, if it is the manager's to reach. */
    public App managedApp() {
        return administration.open(manager(), appId());
    }

    public SignedIn signedIn() {
        if (signedIn == null) {
            signedIn = users.authenticate(app(), requireToken());
            admission().sentBy(signedIn.user().id());
        }
        return signedIn;
    }

    public Manager manager() {
        if (manager == null) {
            manager = suspension.admit(http, managers.authenticate(requireToken(), admission()));
        }
        return manager;
    }

    boolean namesApp() {
        return uri.getPathParameters().containsKey(APP);
    }

    private AppId appId() {
        return InvalidValue.ifValid(() -> new AppId(uri.getPathParameters().getFirst(APP)))
                .orElseThrow(() -> Refusal.notFound("App"));
    }

    private Presented requireToken() {
        return tokens.in(http).orElseThrow(() -> Refusal.of(Problem.AUTHENTICATION_REQUIRED));
    }
}
