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

    @POST
    public Response endSessionByPost(byte[] body) {
        // Some backends put the parameters in the query of their POST.
        Parameters form = Parameters.ofForm(site.http(), body);
        Parameters query = site.query().without(form.names().toArray(String[]::new));
        return page.receive(Parameters.parse(form.encoded() + "&" + query.encoded()));
    }
}
