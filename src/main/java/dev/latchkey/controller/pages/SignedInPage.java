package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Reply;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.signin.Destination;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Lets a tab that waits for a mail follow the tab in which its link was opened. pages.js asks here until it is time. */
@Path("/apps/{app}" + Site.SIGNED_IN)
public class SignedInPage {
    private static final String SINCE = "since";

    private final Site site;
    private final Browser browser;
    private final Onward onward;

    SignedInPage(Site site, Browser browser, Onward onward) {
        this.site = site;
        this.browser = browser;
        this.onward = onward;
    }

    record Status(boolean signedIn) {}

    static String address(@Nullable Destination next, Instant since) {
        return Site.page(Site.SIGNED_IN, next, SINCE, since.toString());
    }

    @GET
    public Response follow() {
        Parameters query = site.query();
        Destination next = Site.next(query);
        boolean signedIn = browser.hasSignedInSince(query.required(SINCE, Parameters::time));
        if (site.isAskedByScript()) {
            return Reply.of(200, MediaType.APPLICATION_JSON, Json.write(new Status(signedIn)))
                    .toResponse();
        }
        if (!signedIn) {
            return site.goTo(Site.page(Site.SIGN_IN, next));
        }
        if (next == null || next.isRepeatable()) {
            return onward.signedIn(next);
        }
        Screen screen = Screen.of("signed_in", site.app().name());
        site.home().ifPresent(screen::choice);
        // Only this tab can finish where the client keeps its request in sessionStorage.
        return site.show(screen.link(Link.of("this_tab", site.path(next.value()))));
    }
}
