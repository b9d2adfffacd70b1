package dev.latchkey.controller.management;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.Credential;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.CredentialId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.oauth.ClientAuthMethod;
import dev.latchkey.model.oauth.KeySet;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.Name;
import dev.latchkey.service.account.Credentials;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/v1/credentials")
@Tag(name = "Credentials")
@SecurityRequirement(name = Security.OWNER)
@Consumes(MediaType.APPLICATION_JSON)
public class CredentialsResource {
    private final Call call;
    private final Credentials credentials;
    private final Sudo sudo;

    CredentialsResource(Call call, Credentials credentials, Sudo sudo) {
        this.call = call;
        this.credentials = credentials;
        this.sudo = sudo;
    }

    public record NewCredential(
            @NotNull Name name,
            @NotNull @Size(min = 1, max = 100) List<String> scopes,
            @Size(min = 1, max = 100) @Nullable List<AppId> appIds,
            @Nullable ClientAuthMethod tokenEndpointAuthMethod,
            @Nullable KeySet jwks,
            @Nullable WebUrl jwksUri,
            @Nullable Password currentPassword) {
        Credential.Keys keys() {
            Credential.Keys keys = new Credential.Keys(jwks, jwksUri);
            if (tokenEndpointAuthMethod == ClientAuthMethod.NONE
                    || (tokenEndpointAuthMethod != null
                            && keys.isEmpty() == (tokenEndpointAuthMethod == ClientAuthMethod.PRIVATE_KEY_JWT))) {
                throw Refusal.invalid(
                        "token_endpoint_auth_method",
                        "must be private_key_jwt beside jwks or jwks_uri, and otherwise use a secret");
            }
            return keys;
        }
    }

    @Schema(name = "Credential")
    public record CredentialView(
            CredentialId id,
            Name name,
            ClientId clientId,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Secret clientSecret,

            List<String> scopes,
            @Nullable List<AppId> appIds,
            @JsonUnwrapped Credential.Keys keys,
            Instant createdAt) {
        static CredentialView of(Credential credential, @Nullable Secret secret) {
            return new CredentialView(
                    credential.id(),
                    credential.name(),
                    credential.clientId(),
                    secret,
                    credential.scopes().names(),
                    credential.appIds(),
                    credential.keys(),
                    credential.createdAt());
        }

        static CredentialView of(Credentials.WithSecret made) {
            return of(made.credential(), made.credential().keys().isEmpty() ? made.secret() : null);
        }
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Create credentials; the secret is shown this once")
    public CredentialView createCredential(NewCredential request) {
        return CredentialView.of(sudo.run(
                SensitiveAction.NEW_CREDENTIALS,
                request.name().value(),
                request.currentPassword(),
                () -> credentials.create(
                        call.manager().accountId(),
                        request.name(),
                        request.scopes(),
                        request.appIds(),
                        request.keys(),
                        call.caller())));
    }

    @GET
    @Operation(summary = "List credentials")
    public Page<CredentialView> listCredentials(@BeanParam Paging paging) {
        return credentials
                .list(call.manager().accountId(), paging.request())
                .map(credential -> CredentialView.of(credential, null));
    }

    @GET
    @Path("/{credential}")
    @Operation(summary = "Read credentials")
    public CredentialView getCredential(@RestPath CredentialId credential) {
        return CredentialView.of(credentials.get(call.manager().accountId(), credential), null);
    }

    @POST
    @Path("/{credential}/secrets")
    @ResponseStatus(201)
    @Operation(summary = "Replace the secret; the old one stops at once unless an overlap is given")
    public CredentialView rotateCredential(
            @RestPath CredentialId credential, @RequestBody(required = false) SecretRotation rotation) {
        return CredentialView.of(sudo.run(
                SensitiveAction.CREDENTIALS_SECRET,
                nameOf(credential),
                null,
                () -> credentials.rotate(
                        call.manager().accountId(), credential, rotation.overlapOr(Duration.ZERO), call.caller())));
    }

    @PUT
    @Path("/{credential}/keys")
    @Operation(summary = "Set the public keys by which they authenticate instead of a secret")
    public CredentialView setCredentialKeys(@RestPath CredentialId credential, Credential.Keys keys) {
        return CredentialView.of(
                sudo.run(
                        SensitiveAction.CREDENTIALS_SECRET,
                        nameOf(credential),
                        null,
                        () -> credentials.setKeys(call.manager().accountId(), credential, keys, call.caller())),
                null);
    }

    @DELETE
    @Path("/{credential}")
    @Operation(summary = "Delete credentials, which stops their tokens")
    public void deleteCredential(@RestPath CredentialId credential) {
        credentials.delete(call.manager().accountId(), credential, call.caller());
    }

    private String nameOf(CredentialId credential) {
        return credentials.get(call.manager().accountId(), credential).name().value();
    }
}
