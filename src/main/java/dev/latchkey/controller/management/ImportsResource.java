package dev.latchkey.controller.management;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.ChecksOwnQuery;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.controller.view.Downloads;
import dev.latchkey.controller.view.ImportQuery;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.id.ImportId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.model.transfer.ImportNote;
import dev.latchkey.model.transfer.ImportSource;
import dev.latchkey.model.transfer.Tally;
import dev.latchkey.service.transfer.Imports;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;

@Path("/v1/apps/{app}/imports")
@Tag(name = "Migration")
@Produces(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_WRITE)
public class ImportsResource {
    private static final int FIRST_NOTES = 1000;

    private final Call call;
    private final Imports imports;
    private final Downloads downloads;

    public ImportsResource(Call call, Imports imports, Downloads downloads) {
        this.call = call;
        this.imports = imports;
        this.downloads = downloads;
    }

    /** The lists have the first thousand notes, and the report has the others that there was room for. */
    @Schema(name = "Import")
    public record ImportView(
            ImportId id,
            Import.Status status,
            boolean dryRun,
            @JsonUnwrapped Tally tally,
            List<ImportNote> errors,
            List<ImportNote> warnings,
            Instant createdAt) {}

    @POST
    @ResponseStatus(202)
    @Consumes(MediaType.WILDCARD)
    @Operation(summary = "Import a file of users, which is the body")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_OCTET_STREAM,
                            schema = @Schema(type = SchemaType.STRING, format = "binary")))
    @Parameter(name = "source", in = ParameterIn.QUERY, schema = @Schema(implementation = ImportSource.class))
    @Parameter(name = "dry_run", in = ParameterIn.QUERY, schema = @Schema(type = SchemaType.BOOLEAN))
    @Parameter(
            name = ImportQuery.HEADER,
            in = ParameterIn.HEADER,
            description = "More options, written as a query",
            schema = @Schema(type = SchemaType.STRING))
    @ChecksOwnQuery
    public ImportView createImport(InputStream file) {
        ImportQuery query = ImportQuery.of(call.http());
        return view(
                imports.upload(
                        call.managedApp(),
                        requireNonNullElse(file, InputStream.nullInputStream()),
                        query.options(false),
                        query.isDryRun(),
                        call.caller()),
                0);
    }

    @GET
    @Operation(summary = "List the imports of the last 30 days, without their notes")
    public Page<ImportView> listImports(@BeanParam Paging paging) {
        return imports.list(call.managedApp(), paging.request()).map(job -> view(job, 0));
    }

    @GET
    @Path("/{job}")
    @Operation(summary = "Read how far an import has come")
    public ImportView getImport(@RestPath ImportId job) {
        return view(imports.get(call.managedApp(), job), FIRST_NOTES);
    }

    @GET
    @Path("/{job}/report")
    @Produces(Downloads.CSV)
    @Operation(summary = "Download an import's errors and warnings")
    @APIResponse(
            responseCode = "200",
            description = "The report",
            content = @Content(mediaType = Downloads.CSV, schema = @Schema(type = SchemaType.STRING)))
    public Response getImportReport(@RestPath ImportId job) {
        return downloads.report(imports.get(call.managedApp(), job));
    }

    @DELETE
    @Path("/{job}")
    @Operation(summary = "Stop an import, and delete its file and report; its users stay")
    public void deleteImport(@RestPath ImportId job) {
        imports.delete(call.managedApp(), job);
    }

    private ImportView view(Import job, int notes) {
        return new ImportView(
                job.id(),
                job.status(),
                job.dryRun(),
                job.tally(),
                notes == 0 ? List.of() : imports.firstNotes(job, true, notes),
                notes == 0 ? List.of() : imports.firstNotes(job, false, notes),
                job.createdAt());
    }
}
