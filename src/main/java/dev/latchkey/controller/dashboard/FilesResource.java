package dev.latchkey.controller.dashboard;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.pages.Forms;
import dev.latchkey.controller.view.Downloads;
import dev.latchkey.controller.view.ExportDownload;
import dev.latchkey.controller.view.ImportQuery;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ImportId;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.text.WireName;
import dev.latchkey.service.app.AppAdministration;
import dev.latchkey.service.transfer.Exports;
import dev.latchkey.service.transfer.Imports;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.util.Map;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

/** The dashboard's uploads and downloads, which are streams and not pages. */
@Path(Destination.DASHBOARD + "/files/{app}")
public class FilesResource {
    private final Visitors visitors;
    private final AppAdministration apps;
    private final Imports imports;
    private final Downloads downloads;
    private final ExportDownload export;
    private final Forms forms;
    private final Call call;

    public FilesResource(
            Visitors visitors,
            AppAdministration apps,
            Imports imports,
            Downloads downloads,
            ExportDownload export,
            Forms forms,
            Call call) {
        this.visitors = visitors;
        this.apps = apps;
        this.imports = imports;
        this.downloads = downloads;
        this.export = export;
        this.forms = forms;
        this.call = call;
    }

    /** Starts a preview. A page of another site cannot send the header, and does not know the token. */
    @POST
    @Path("/imports")
    @Consumes(MediaType.WILDCARD)
    @Produces(MediaType.APPLICATION_JSON)
    public Map<String, ImportId> upload(
            @RestPath AppId app, @RestHeader("Latchkey-Form-Token") @Nullable String token, InputStream file) {
        forms.requireToken(Parameters.parse(null).with("csrf", requireNonNullElse(token, "")));
        Visit.Visitor visitor = visitor();
        return Map.of(
                "id",
                imports.upload(
                                apps.open(visitor.manager(), app),
                                file,
                                ImportQuery.of(call.http()).options(true),
                                true,
                                visitor.caller())
                        .id());
    }

    @GET
    @Path("/imports/{job}")
    public Response report(@RestPath AppId app, @RestPath ImportId job) {
        return downloads.report(imports.get(apps.open(visitor().manager(), app), job));
    }

    @GET
    @Path("/users.{format:csv|ndjson}")
    public Response export(@RestPath AppId app, @RestPath String format) {
        Visit.Visitor visitor = visitor();
        return export.of(
                visitor.manager(),
                apps.open(visitor.manager(), app),
                WireName.parse(Exports.Format.class, format),
                false,
                visitor.caller());
    }

    private Visit.Visitor visitor() {
        return visitors.current()
                .orElseThrow(() -> Refusal.of(Problem.AUTHENTICATION_REQUIRED, "Sign in to the dashboard first."));
    }
}
