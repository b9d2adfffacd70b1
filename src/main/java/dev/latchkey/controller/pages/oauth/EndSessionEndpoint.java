package dev.latchkey.controller.pages.oauth;

import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.pages.Site;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

/** OpenID Connect RP-Initiated Logout section 2. */
@Path("/apps/{app}/oauth2/logout")
public class EndSessionEndpoint {
    private final Site site;
    private final SignOutPage page;

    EndSessionEndpoint(Site site, SignOutPage page) {
        this.site = site;
        this.page = page;
    }

    @GET
    public Response endSession() {
        return page.show();
    }

    /** A POST from another site comes without the session cookie, and the GET that follows has it. */
    @POST
    public Response endSessionByPost(byte[] body) {
        return site.goTo(
                "/oauth2/logout?" + Parameters.ofForm(site.http(), body).encoded());
    }
}
