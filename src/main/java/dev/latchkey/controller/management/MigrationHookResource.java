package dev.latchkey.controller.management;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.service.transfer.MigrationHooks;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** The hook is sent passwords, so it takes the scope that may see their hashes. Changing it also takes users:write. */
@Path("/v1/apps/{app}/migration-hook")
@Tag(name = "Migration")
@Consumes(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_EXPORT)
public class MigrationHookResource {
    private final Call call;
    private final MigrationHooks hooks;
    private final Sudo sudo;

    MigrationHookResource(Call call, MigrationHooks hooks, Sudo sudo) {
        this.call = call;
        this.hooks = hooks;
        this.sudo = sudo;
    }

    public record NewMigrationHook(@NotNull WebUrl url) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record MigrationHook(WebUrl url, @Nullable Secret secret) {}

    @PUT
    @Operation(
            summary =
                    "Set the endpoint that checks the passwords of users who have not moved yet; its secret is shown this once")
    public MigrationHook putMigrationHook(NewMigrationHook request) {
        call.manager().requireScope(ManagementScope.USERS_WRITE);
        return new MigrationHook(
                request.url(),
                sudo.run(
                        SensitiveAction.MIGRATION_HOOK,
                        () -> hooks.put(call.managedApp(), request.url(), call.caller())));
    }

    @GET
    @Operation(summary = "Read the migration hook")
    public MigrationHook getMigrationHook() {
        return new MigrationHook(
                hooks.urlOf(call.managedApp()).orElseThrow(() -> Refusal.notFound("migration hook")), null);
    }

    @DELETE
    @Operation(summary = "Remove the migration hook")
    public void deleteMigrationHook() {
        call.manager().requireScope(ManagementScope.USERS_WRITE);
        hooks.delete(call.managedApp(), call.caller());
    }
}
