package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Proof;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import org.jspecify.annotations.Nullable;

/** The pages' face of the sign-in state machine: it turns a session into a cookie, and any other outcome into a page. */
@Singleton
class Onward {
    static final String FLOW = "flow";

    private final Site site;
    private final Browser browser;

    Onward(Site site, Browser browser) {
        this.site = site;
        this.browser = browser;
    }

    Response after(Outcome outcome, @Nullable Destination next) {
        return after(outcome, next, "");
    }

    /** Always a redirect, so that Back and Reload find a page to GET and no form to send again. */
    Response after(Outcome outcome, @Nullable Destination next, String notice) {
        if (outcome instanceof Outcome.Waiting waiting) {
            return site.goTo(
                    Site.page(Site.STEP, next, FLOW, waiting.flowToken().value(), "notice", notice));
        }
        browser.hold(((Outcome.Complete) outcome).signedIn());
        return signedIn(next);
    }

    Response signedIn(@Nullable Destination next) {
        if (next != null) {
            return site.goTo(next.value());
        }
        WebUrl home = site.app().settings().homeUrl();
        return home == null ? site.goTo(AccountPage.PATH) : Site.leaveFor(home.value());
    }

    /** After a mailed link: the sign-in goes on if it began in this browser, and otherwise the page says what to do. */
    Response after(Proof proof, Screen done) {
        Outcome outcome = proof.signIn();
        return outcome == null ? finished(done) : after(outcome, proof.next());
    }

    Response finished(Screen done) {
        WebUrl home = site.app().settings().homeUrl();
        return site.show(
                home == null
                        ? done
                        : done.link(Link.of("home", home.value(), site.app().name())));
    }
}
