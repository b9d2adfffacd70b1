package dev.latchkey.controller.management;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.token.KeyId;
import dev.latchkey.model.token.KeyState;
import dev.latchkey.model.token.KeyTimes;
import dev.latchkey.model.token.StoredKey;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.service.keys.KeyAdministration;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/v1/apps/{app}/keys")
@Tag(name = "Keys")
@Consumes(MediaType.APPLICATION_JSON)
public class KeysResource {
    private final Call call;
    private final KeyAdministration keys;
    private final Sudo sudo;

    KeysResource(Call call, KeyAdministration keys, Sudo sudo) {
        this.call = call;
        this.keys = keys;
        this.sudo = sudo;
    }

    public record NewKey(
            @NotNull TokenType tokenType,
            @Nullable SigningAlgorithm alg,
            @JsonAlias("pem") @Nullable Secret privateKey) {}

    public record Retirement(@Nullable Boolean force) {}

    public record EmergencyRotation(
            @Nullable TokenType tokenType, @Nullable Boolean endSessions) {}

    @Schema(name = "Key")
    public record KeyView(
            KeyId kid,
            TokenType tokenType,
            SigningAlgorithm alg,
            KeyState state,
            Instant createdAt,
            @Nullable Instant activatedAt,
            @Nullable Instant tokensEndAt,
            @Nullable Instant nextStepAt) {
        static KeyView of(StoredKey key) {
            KeyTimes times = key.times();
            return new KeyView(
                    key.kid(),
                    key.tokenType(),
                    key.algorithm(),
                    key.state(),
                    times.createdAt(),
                    times.activatedAt(),
                    key.state() == KeyState.PASSIVE ? times.tokensEndAt() : null,
                    key.state() == KeyState.RETIRED ? null : times.dueAt());
        }
    }

    @GET
    @Operation(summary = "List an App's signing keys")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.KEYS_READ)
    public Page<KeyView> listKeys(
            @RestQuery("token_type") @Nullable String tokenType,
            @RestQuery @Nullable String state,
            @BeanParam Paging paging) {
        return keys.list(
                        call.managedApp(),
                        Paging.value("token_type", tokenType, name -> WireName.parse(TokenType.class, name)),
                        Paging.value("state", state, name -> WireName.parse(KeyState.class, name)),
                        paging.request())
                .map(KeyView::of);
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Add a passive key, or import one from PEM")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.KEYS_WRITE)
    public KeyView addKey(NewKey request) {
        return KeyView.of(sudo.prepareAndRun(
                SensitiveAction.KEY_IMPORT.when(request.privateKey() != null),
                () -> keys.prepareToAdd(
                        call.managedApp(), request.tokenType(), request.alg(), request.privateKey(), call.caller())));
    }

    @POST
    @Path("/emergency-rotation")
    @Operation(summary = "Retire keys that may have leaked at once, and sign with new ones")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.KEYS_WRITE)
    public Page<KeyView> replaceKeys(@RequestBody(required = false) EmergencyRotation request) {
        return Page.of(keys.replace(
                        call.managedApp(),
                        request.tokenType(),
                        Boolean.TRUE.equals(request.endSessions()),
                        call.caller()))
                .map(KeyView::of);
    }

    @GET
    @Path("/{kid}")
    @Operation(summary = "Read a key")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.KEYS_READ)
    public KeyView getKey(@RestPath KeyId kid) {
        return KeyView.of(keys.get(call.managedApp(), kid));
    }

    @POST
    @Path("/{kid}/promote")
    @Operation(summary = "Sign with this key; the one that it replaces becomes passive")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.KEYS_WRITE)
    public KeyView promoteKey(@RestPath KeyId kid) {
        return KeyView.of(keys.promote(call.managedApp(), kid, call.caller()));
    }

    @POST
    @Path("/{kid}/retire")
    @Operation(summary = "Stop accepting a passive key's tokens; force=true does so while some are alive")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.KEYS_WRITE)
    public KeyView retireKey(
            @RestPath KeyId kid, @RestQuery @Nullable String force, @RequestBody(required = false) Retirement request) {
        return KeyView.of(keys.retire(
                call.managedApp(),
                kid,
                Paging.flag("force", force) || Boolean.TRUE.equals(request.force()),
                call.caller()));
    }
}
