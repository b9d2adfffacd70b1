package dev.latchkey.controller.pages;

import static java.util.Objects.requireNonNull;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Passed;
import dev.latchkey.model.signin.Proof;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.Arrays;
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

    Response signedIn(@Nullable Destination next) {
        return Site.leaveFor(urlOf(next));
    }

    /** The notice is for the page of a step that is still to come. */
    Response after(Proof proof, Screen done, String notice) {
        Outcome outcome = requireNonNull(proof.signIn());
        return proof.inOwnBrowser() ? after(outcome, proof.next(), "notice", notice) : afterLink(outcome, done, notice);
    }

    /** For a sign-in that a link began, so that no client is waiting. */
    Response afterLink(Outcome outcome, Screen done, String notice) {
        String url = urlAfter(outcome, null, "notice", notice);
        return outcome instanceof Outcome.Complete ? homeOr(done) : Site.leaveFor(url);
    }

    /** Leads someone who is signed in to the App, or says what has happened if that has no home page. */
    Response homeOr(Screen done) {
        return site.home()
                .map(home -> Site.leaveFor(home.href()))
                .orElseGet(() -> site.show(done.link(Link.of("open_account", site.path(Site.ACCOUNT)))));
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
