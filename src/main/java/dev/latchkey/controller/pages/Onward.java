package dev.latchkey.controller.pages;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Passed;
import dev.latchkey.model.signin.Proof;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The pages' face of the sign-in state machine: it turns a session into a cookie, and any other outcome into a page. */
@Singleton
public class Onward {
    public static final String FLOW = "flow";

    private final Site site;
    private final Browser browser;
    private final PublicUrl publicUrl;

    Onward(Site site, Browser browser, PublicUrl publicUrl) {
        this.publicUrl = publicUrl;
        this.site = site;
        this.browser = browser;
    }

    /** A redirect, so that Back and Reload find a page to GET and no form to send again. */
    public Response after(Outcome outcome, @Nullable Destination next, String... query) {
        return Site.leaveFor(urlAfter(outcome, next, query));
    }

    /** Recovery codes cannot travel in a URL, so they are shown on the way. */
    public Response after(Passed passed, @Nullable Destination next) {
        if (passed.deviceToken() != null) {
            browser.trust(passed.deviceToken());
        }
        String url = urlAfter(passed.outcome(), next);
        return passed.recoveryCodes().isEmpty()
                ? Site.leaveFor(url)
                : site.show(FactorScreens.recoveryCodes(passed.recoveryCodes(), url));
    }

    /** The tenant's page did not ask for this session, so it is told to sign in (OpenID Connect Core section 4). */
    Response toSignInAtHome(Outcome outcome) {
        String url = urlAfter(outcome, null).replaceFirst("#.*", "");
        return Site.leaveFor(url + (url.contains("?") ? "&" : "?") + Urls.query(Map.of("iss", site.issuer())));
    }

    Response signedIn(@Nullable Destination next) {
        return Site.leaveFor(urlOf(next));
    }

    /** After a mailed link: the sign-in goes on if it began in this browser, and otherwise the page says what to do. */
    Response after(Proof proof, Screen done) {
        Outcome outcome = proof.signIn();
        return outcome == null ? finished(done) : after(outcome, proof.next());
    }

    Response finished(Screen done) {
        return site.show(site.home().map(done::link).orElse(done));
    }

    private String urlAfter(Outcome outcome, @Nullable Destination next, String... query) {
        if (outcome instanceof Outcome.Waiting waiting) {
            return site.issuer()
                    + Site.page(
                            Site.STEP,
                            next,
                            Stream.concat(Stream.of(FLOW, waiting.flowToken().value()), Arrays.stream(query))
                                    .toArray(String[]::new));
        }
        browser.hold(((Outcome.Complete) outcome).signedIn());
        return urlOf(next);
    }

    private String urlOf(@Nullable Destination next) {
        if (next != null && !next.isDashboard()) {
            return site.issuer() + next.value();
        }
        return next != null && site.app().id().isPlatform()
                ? publicUrl.value() + next.value()
                : site.home().map(Link::href).orElse(site.issuer() + Site.ACCOUNT);
    }
}
