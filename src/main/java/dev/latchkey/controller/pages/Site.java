package dev.latchkey.controller.pages;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Reply;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.html.Screens;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.net.AppOrigin;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.social.ProviderName;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Texts;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The hosted pages of the App at hand: their addresses, and the replies that show them or lead to them. */
@Singleton
public class Site {
    public static final String SIGN_IN = "/sign-in";
    public static final String SIGN_UP = "/sign-up";
    public static final String STEP = "/continue";
    public static final String SIGNED_IN = "/signed-in";
    public static final String FORGOT = "/forgot-password";
    public static final String ACCOUNT = "/account";
    public static final String SIGN_OUT = "/sign-out";

    /** The parameter that carries a {@link Destination} from page to page, so that each tab has its own. */
    public static final String NEXT = "next";

    private final Call call;
    private final Screens screens;
    private final PublicUrl publicUrl;
    private final Clock clock;

    Site(Call call, Screens screens, PublicUrl publicUrl, Clock clock) {
        this.call = call;
        this.screens = screens;
        this.publicUrl = publicUrl;
        this.clock = clock;
    }

    /** A destination that is not a page of this App counts as none. */
    public static @Nullable Destination next(Parameters parameters) {
        return InvalidValue.ifValid(() -> new Destination(parameters.raw(NEXT))).orElse(null);
    }

    /** A page with a query of these names and values in turn, and then the destination. */
    public static String page(String page, @Nullable Destination next, String... query) {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (int i = 0; i < query.length; i += 2) {
            if (!query[i + 1].isEmpty()) {
                parameters.put(query[i], query[i + 1]);
            }
        }
        if (next != null) {
            parameters.put(NEXT, next.value());
        }
        return parameters.isEmpty() ? page : page + "?" + Urls.query(parameters);
    }

    /** 303, so that a browser never repeats a POST with its password at the new address (RFC 9700 section 4.12). */
    public static Response leaveFor(String url) {
        return Response.status(Response.Status.SEE_OTHER)
                .header("Location", url)
                .header("Referrer-Policy", "same-origin")
                .build();
    }

    public App app() {
        return call.app();
    }

    public RoutingContext http() {
        return call.http();
    }

    public Link backToSignIn(@Nullable Destination next) {
        return Link.of("back", path(page(SIGN_IN, next, "again", "1")));
    }

    /**
     * Where a signed-in user goes whom no client is waiting for. The tenant's page did not ask for this session, so it
     * is told to sign in (OpenID Connect Core section 4).
     */
    public Optional<Link> home() {
        App app = app();
        return app.id().isPlatform()
                ? Optional.of(Link.of("dashboard", publicUrl.value() + Destination.DASHBOARD))
                : Optional.ofNullable(app.settings().homeUrl())
                        .map(url -> Link.of("home", Urls.withQuery(url.value(), Map.of("iss", issuer())), app.name()));
    }

    /** Where a tab that waits for a mail goes once its link has signed this browser in, in another tab. */
    public String onceSignedIn(@Nullable Destination next) {
        return path(SignedInPage.address(next, clock.instant()));
    }

    public Parameters query() {
        return Parameters.ofQuery(call.http());
    }

    public String path(String page) {
        return publicUrl.issuerPath(app().id()) + page;
    }

    public String issuer() {
        return publicUrl.issuer(app().id());
    }

    public Response goTo(String page) {
        return leaveFor(issuer() + page);
    }

    /** Where a sign-in with a social provider starts. */
    public static String social(ProviderName provider, @Nullable Destination next) {
        return page("/social/" + provider.value(), next);
    }

    /** Where the ceremonies of the hosted pages run. */
    public AppOrigin origin() {
        return AppOrigin.of(publicUrl.origin());
    }

    /** False only if the browser says that the link was on another site, or in a mail. */
    boolean isFromOwnPage() {
        String from = http().request().getHeader("Sec-Fetch-Site");
        return from == null || from.equals("same-origin");
    }

    /** Whether the request is from a page's script, and not from the browser's own navigation. */
    boolean isAskedByScript() {
        return MediaType.APPLICATION_JSON.equals(http().request().getHeader("Accept"));
    }

    /** Answers the script that is about to run a passkey's ceremony. Any other request without a credential is refused. */
    public Response passkeyOptions(Supplier<ObjectNode> options) {
        if (!isAskedByScript()) {
            throw Refusal.of(Problem.INVALID_PASSKEY, Texts.of("error.passkey"));
        }
        return Reply.of(200, MediaType.APPLICATION_JSON, options.get().toString())
                .toResponse();
    }

    public Response show(Screen screen) {
        return screens.render(app(), screen).toResponse();
    }
}
