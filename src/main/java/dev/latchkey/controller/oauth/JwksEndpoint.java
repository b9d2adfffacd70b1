package dev.latchkey.controller.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.token.Jwks;
import dev.latchkey.service.app.PublishedKeys;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/apps/{app}/.well-known/jwks.json")
@Tag(name = "OAuth")
public class JwksEndpoint {
    private static final String CACHE_CONTROL = "public, max-age=" + Jwks.CACHE_LIFE.toSeconds();

    private final PublishedKeys keys;

    JwksEndpoint(PublishedKeys keys) {
        this.keys = keys;
    }

    @GET
    @Operation(summary = "Read the keys that verify an App's tokens")
    @APIResponse(
            responseCode = "200",
            description = "A JWK Set",
            content = @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(type = SchemaType.OBJECT)))
    public CompletionStage<Response> getJwks(@RestPath AppId app, @RestHeader("If-None-Match") @Nullable String known) {
        return keys.of(app).thenApply(jwks -> {
            String etag = '"' + jwks.etag() + '"';
            // RFC 9110 section 13.1.2: the header is a list, and its comparison is weak.
            boolean unchanged = known != null && (known.contains(etag) || known.equals("*"));
            return (unchanged
                            ? Response.notModified()
                            : Response.ok(jwks.json().getBytes(UTF_8), MediaType.APPLICATION_JSON))
                    .header("ETag", etag)
                    .header("Cache-Control", jwks.complete() ? CACHE_CONTROL : "no-store")
                    .build();
        });
    }
}
