package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.TEXT;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.Input;
import dev.latchkey.controller.dashboard.view.Snippet;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.net.WebOrigin;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.service.app.AppAdministration;
import dev.latchkey.service.client.ClientAdministration;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.List;
import java.util.Map;

/** What to paste, with the App's own values. */
@Singleton
class QuickstartPage implements Routes.Area {
    static final String DEFAULT_PAGE = "http://localhost:3000/";
    static final Input PAGE = TEXT.of(
                    "page",
                    "Address of your page",
                    "Where you will paste the snippet. On localhost, any port works. You can add more later.")
            .needed();

    private static final String MARKUP = """
        <script type="module" src="%s"></script>

        <latchkey-signed-out hidden>
          <latchkey-sign-in></latchkey-sign-in>
        </latchkey-signed-out>
        <latchkey-signed-in hidden>
          <latchkey-organization-switcher></latchkey-organization-switcher>
          <latchkey-user-button></latchkey-user-button>
        </latchkey-signed-in>""";
    private static final String CALL = """
        import { getToken } from "%s";

        await fetch("/api/notes", { headers: { Authorization: `Bearer ${await getToken()}` } });""";
    private static final String VERIFY = """
        import { createRemoteJWKSet, jwtVerify } from "jose";

        const issuer = "%s";
        const keys = createRemoteJWKSet(new URL(`${issuer}/.well-known/jwks.json`));
        // A machine's token has no sid.
            const { payload } = await jwtVerify(token, keys, { issuer, audience: issuer, typ: "at+jwt", requiredClaims: ["sid"] });
        // payload.sub is the user's id, and payload.org_id the active organization's.""";

    private final ClientAdministration clients;
    private final PublicUrl publicUrl;
    private final AppAdministration apps;

    QuickstartPage(ClientAdministration clients, PublicUrl publicUrl, AppAdministration apps) {
        this.apps = apps;
        this.clients = clients;
        this.publicUrl = publicUrl;
    }

    /** As a browser writes it: with a path, and without a query. */
    static RedirectUri pageIn(Visit visit) {
        return visit.given().required("page", text -> {
            URI url = Urls.web(
                    text.contains("://")
                            ? text
                            : (text.strip().matches("(localhost|127\\.0\\.0\\.1)([:/].*)?") ? "http://" : "https://")
                                    + text.strip());
            return new RedirectUri(WebOrigin.of(url).value() + (url.getRawPath().isEmpty() ? "/" : url.getRawPath()));
        });
    }

    @Override
    public void addTo(Routes routes) {
        routes.form("/apps/{app}/quickstart", this::show, visit -> {
            RedirectUri page = pageIn(visit);
            allow(visit.app(), page, visit.caller());
            WebUrl home = visit.app().settings().homeUrl();
            // Going live: mailed links must no longer lead to a developer's own machine.
            if (home == null || (isLocal(home) && !isLocal(page))) {
                apps.update(visit.app(), Patch.of(settings -> atHome(settings, page)), visit.caller());
            }
            return Result.saved(visit.here());
        });
    }

    static AppSettings atHome(AppSettings settings, RedirectUri page) {
        return Json.read(Json.tree(settings).put("home_url", page.value()).toString(), AppSettings.class);
    }

    private static boolean isLocal(TextValue url) {
        return Urls.isLoopback(URI.create(url.value()).getHost());
    }

    void allow(App app, RedirectUri page, Caller caller) {
        clients.forBrowser(app)
                .ifPresentOrElse(
                        client -> clients.update(app, client.id(), Patch.of(settings -> settings.alsoAt(page)), caller),
                        () -> clients.create(app, ClientSettings.browser(page), caller));
    }

    private View show(Visit visit) {
        View view = View.of("Quickstart", "Sign-in on your own page, in three steps.");
        Client client = clients.forBrowser(visit.app()).orElse(null);
        if (client == null) {
            return view.with(Card.of(
                    "Where is your page?",
                    "Users are only ever sent back to addresses that you have named.",
                    visit.editor(Inputs.of(PAGE), "Get the snippet", Map.of("page", DEFAULT_PAGE))));
        }
        List<RedirectUri> pages = client.settings().redirectUris().stream()
                .filter(RedirectUri::isWeb)
                .toList();
        RedirectUri page = pages.get(pages.size() - 1);
        String issuer = publicUrl.issuer(visit.app().id());
        String path = URI.create(page.value()).getRawPath();
        String module = issuer + "/latchkey.js?client_id=" + client.id().value()
                + (path.equals("/") ? "" : "&callback=" + Urls.encode(path).replace("%2F", "/"));
        return view.with(Card.of(
                        "1. Paste this into your page",
                        "Then open " + page.value() + " and press Sign in. Your first user appears under Users.",
                        new Snippet("HTML", MARKUP.formatted(module))))
                .with(Card.of(
                        "2. Call your API",
                        "getToken() returns a fresh access token, or null while nobody is signed in.",
                        new Snippet("JavaScript in the browser", CALL.formatted(module))))
                .with(Card.of(
                        "3. Verify the token there",
                        "Any JOSE library will do. This is jose, for Node.js.",
                        new Snippet("JavaScript on the server", VERIFY.formatted(issuer))))
                .with(Card.of(
                        "Going live",
                        "The snippet works at " + Cell.of(pages).text()
                                + ". Add your production address, and copy it again.",
                        visit.editor(Inputs.of(PAGE), "Add this address")));
    }
}
