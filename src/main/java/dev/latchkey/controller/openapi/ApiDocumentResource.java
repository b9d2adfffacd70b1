package dev.latchkey.controller.openapi;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.config.PublicUrl;
import dev.latchkey.model.Resources;
import dev.latchkey.model.json.Json;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.Cache;

/** Serves the OpenAPI document that the build wrote, with this server's URL in it. */
@Path("/openapi.json")
public class ApiDocumentResource {
    private static final int CACHE_SECONDS = 300;

    private final byte[] content;

    public ApiDocumentResource(PublicUrl publicUrl) throws JsonProcessingException {
        ObjectNode document = Json.MAPPER.readValue(Resources.text("api/openapi.json"), ObjectNode.class);
        document.putArray("servers").addObject().put("url", publicUrl.value());
        this.content = Json.MAPPER.writeValueAsBytes(document);
    }

    @GET
    @Produces(MediaType.APPLICATION_JSON)
    @Cache(maxAge = CACHE_SECONDS)
    @Operation(hidden = true)
    public byte[] serve() {
        return content;
    }
}
