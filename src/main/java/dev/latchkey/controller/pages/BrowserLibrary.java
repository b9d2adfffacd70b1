package dev.latchkey.controller.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.Resources;
import dev.latchkey.model.id.AppId;
import dev.latchkey.service.app.AppDirectory;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.concurrent.CompletionStage;
import org.jboss.resteasy.reactive.Cache;
import org.jboss.resteasy.reactive.RestPath;

/** Serves latchkey.js under each issuer, since the module learns its issuer from its own address. */
@Path("/apps/{app}/{file:latchkey\\.(js|d\\.ts)}")
public class BrowserLibrary {
    private static final int CACHE_SECONDS = 300;
    private static final byte[] MODULE = Resources.text("browser/latchkey.js").getBytes(UTF_8);
    private static final byte[] TYPES = Resources.text("browser/latchkey.d.ts").getBytes(UTF_8);

    private final AppDirectory apps;

    public BrowserLibrary(AppDirectory apps) {
        this.apps = apps;
    }

    @GET
    @Cache(maxAge = CACHE_SECONDS)
    public CompletionStage<Response> serve(@RestPath AppId app, @RestPath String file) {
        return apps.load(app)
                .thenApply(found -> (file.endsWith(".js")
                                ? Response.ok(MODULE, "text/javascript;charset=UTF-8")
                                : Response.ok(TYPES, "text/plain;charset=UTF-8"))
                        .build());
    }
}
