package dev.latchkey.controller.oauth;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.config.PublicUrl;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.service.app.AppDirectory;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.Cache;
import org.jboss.resteasy.reactive.RestPath;

@Path("/")
@Tag(name = "OAuth")
@Produces(MediaType.APPLICATION_JSON)
public class DiscoveryEndpoint {
    private static final int CACHE_SECONDS = 300;

    private final AppDirectory apps;
    private final PublicUrl publicUrl;

    DiscoveryEndpoint(AppDirectory apps, PublicUrl publicUrl) {
        this.apps = apps;
        this.publicUrl = publicUrl;
    }

    @GET
    @Path("/apps/{app}/.well-known/openid-configuration")
    @Cache(maxAge = CACHE_SECONDS)
    @Operation(summary = "Read an App's OpenID Connect metadata")
    public CompletionStage<ObjectNode> getOpenIdConfiguration(@RestPath AppId app) {
        return apps.load(app).thenApply(found -> ProviderMetadata.of(publicUrl.issuer(app), found.settings()));
    }

    @GET
    @Path("/.well-known/oauth-authorization-server/apps/{app}")
    @Cache(maxAge = CACHE_SECONDS)
    @Operation(summary = "Read the same metadata at the address of RFC 8414")
    public CompletionStage<ObjectNode> getAuthorizationServer(@RestPath AppId app) {
        return getOpenIdConfiguration(app);
    }

    /** Where clients look that append RFC 8414's suffix as they would OpenID Connect's. */
    @GET
    @Path("/apps/{app}/.well-known/oauth-authorization-server")
    @Cache(maxAge = CACHE_SECONDS)
    @Operation(hidden = true)
    public CompletionStage<ObjectNode> getUnderIssuer(@RestPath AppId app) {
        return getOpenIdConfiguration(app);
    }

    /** RFC 8414 sections 3.1 and 5: the issuer's whole path follows the suffix, with that of the public URL in it. */
    @GET
    @Path("/.well-known/{suffix:oauth-authorization-server|openid-configuration}/{issuerPath:.+}")
    @Cache(maxAge = CACHE_SECONDS)
    @Operation(hidden = true)
    public CompletionStage<ObjectNode> getByIssuerPath(@RestPath String issuerPath) {
        String path = "/" + issuerPath.replaceFirst("/$", "");
        return getOpenIdConfiguration(InvalidValue.ifValid(() -> new AppId(path.substring(path.lastIndexOf('/') + 1)))
                .filter(app -> publicUrl.issuerPath(app).equals(path))
                .orElseThrow(() -> Refusal.notFound("App")));
    }
}
