package dev.latchkey.controller.pages.oauth;

import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.pages.Browser;
import dev.latchkey.controller.pages.SignInPage;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.authorization.AuthorizationRequest;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.oauth.Callback;
import dev.latchkey.model.oauth.Prompt;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.social.ProviderName;
import dev.latchkey.service.connection.Connections;
import dev.latchkey.service.oauth.Authorization;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** Runs an authorization request, and sends the browser wherever its result belongs. */
@Singleton
class AuthorizationReplies {
    static final String AUTHORIZE = "/oauth2/authorize";
    static final String CONSENT = "/consent";

    private final Site site;
    private final AuthorizationRequests requests;
    private final Connections connections;
    private final Browser browser;

    AuthorizationReplies(Site site, AuthorizationRequests requests, Connections connections, Browser browser) {
        this.browser = browser;
        this.site = site;
        this.requests = requests;
        this.connections = connections;
    }

    /** The action also gets the request's parameters, which for a pushed one are not those that arrived. */
    Response handle(Parameters arrived, BiFunction<AuthorizationRequest, Parameters, Response> act) {
        Parameters given;
        AuthorizationRequests.Trusted trusted;
        try {
            Caller caller = browser.caller(null);
            given = requests.resolve(site.app(), arrived, caller);
            trusted = requests.trust(site.app(), given, caller);
        } catch (Refusal refusal) {
            return site.show(Screen.error(refusal));
        }
        try {
            AuthorizationRequests.requirePushedIfDemanded(trusted.client(), given);
            return act.apply(requests.parse(site.app(), trusted, given), given);
        } catch (OAuthRefusal refusal) {
            return refuse(trusted.callback(), refusal);
        } catch (Refusal refusal) {
            return refusal.problem() == Problem.VALIDATION_FAILED
                    ? refuse(trusted.callback(), new OAuthRefusal(OAuthRefusal.Code.INVALID_REQUEST, refusal.detail()))
                    : site.show(Screen.error(refusal));
        }
    }

    Response follow(Authorization.Decision decision, AuthorizationRequest request, Parameters given) {
        if (decision instanceof Authorization.Decision.Code issued) {
            return answer(request.callback(), Map.of("code", issued.code().value()));
        }
        String query = requests.withStart(site.app(), request, given).encoded();
        if (decision instanceof Authorization.Decision.SignIn signIn) {
            Destination next = new Destination(AUTHORIZE + "?" + query).stepUp(request.asksForSecondFactor());
            ProviderName provider = given.optional("provider", ProviderName::new);
            if (provider != null) {
                if (connections.offered(site.app()).stream()
                        .noneMatch(offered -> offered.name().equals(provider))) {
                    throw Refusal.invalid("provider", "is not one of this App's providers");
                }
                return site.goTo(Site.social(provider, next));
            }
            String page = request.prompts().contains(Prompt.CREATE) ? Site.SIGN_UP : Site.SIGN_IN;
            return site.goTo(Site.page(
                    page, next, "login_hint", given.raw("login_hint"), SignInPage.AGAIN, signIn.again() ? "1" : ""));
        }
        return site.goTo(CONSENT + "?" + query);
    }

    private Response refuse(Callback callback, OAuthRefusal refusal) {
        return answer(
                callback,
                new TreeMap<>(Map.of("error", refusal.code().wireName(), "error_description", refusal.description())));
    }

    private Response answer(Callback callback, Map<String, String> result) {
        Map<String, String> parameters = new LinkedHashMap<>(result);
        if (callback.state() != null) {
            parameters.put("state", callback.state());
        }
        // RFC 9207 section 2
        parameters.put("iss", site.issuer());
        if (callback.mode() == Callback.Mode.QUERY) {
            return Site.leaveFor(callback.uri().with(parameters));
        }
        Form form = new Form(callback.uri().value()).enhancedBy("submit").button("", Form.Look.PRIMARY);
        parameters.forEach(form::hidden);
        // With the usual policy the client would see "Origin: null", which some take for an attack.
        return Response.fromResponse(
                        site.show(Screen.of("returning", callback.uri().site()).form(form)))
                .header("Referrer-Policy", null)
                .header("Referrer-Policy", "origin")
                .build();
    }
}
