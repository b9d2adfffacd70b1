package dev.latchkey.controller.pages.oauth;

import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.pages.Browser;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.service.oauth.Authorization;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

/** OpenID Connect Core section 3.1.2. The request stays in the URLs of the pages, so it needs no storage and never expires. */
@Path("/apps/{app}" + AuthorizationReplies.AUTHORIZE)
public class AuthorizeEndpoint {
    private final Site site;
    private final Browser browser;
    private final AuthorizationReplies replies;
    private final Authorization authorization;

    AuthorizeEndpoint(Site site, Browser browser, AuthorizationReplies replies, Authorization authorization) {
        this.site = site;
        this.browser = browser;
        this.replies = replies;
        this.authorization = authorization;
    }

    @GET
    public Response authorize() {
        return replies.handle(
                site.query(),
                (request, query) -> replies.follow(
                        authorization.decide(
                                site.app(), request, browser.signedIn().orElse(null)),
                        request,
                        query));
    }

    /** A POST from another site comes without the session cookie, and the GET that follows has it. */
    @POST
    public Response authorizeByPost(byte[] body) {
        return site.goTo(AuthorizationReplies.AUTHORIZE + "?"
                + Parameters.ofForm(site.http(), body).encoded());
    }
}
