package dev.latchkey.controller.management;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.IssuedTokens;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.text.Name;
import dev.latchkey.service.signin.SupportSignIn;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.ws.rs.Consumes;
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
import org.jspecify.annotations.Nullable;

@Path("/v1/apps/{app}/users/{user}/impersonate")
@Tag(name = "Users")
@Consumes(MediaType.APPLICATION_JSON)
public class ImpersonationResource {
    private final Call call;
    private final SupportSignIn support;

    ImpersonationResource(Call call, SupportSignIn support) {
        this.call = call;
        this.support = support;
    }

    public record NewImpersonation(
            @Nullable Name reason,

            @Min(1) @Max(SupportSignIn.MAX_SECONDS) @Nullable Integer seconds) {}

    @Schema(name = "Impersonation")
    public record ImpersonationView(
            SessionId sessionId,
            Token accessToken,
            String tokenType,
            long expiresIn,
            Token refreshToken,
            Secret url,
            Instant expiresAt) {}

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Start a short session in a user's name, which cannot change their account")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.USERS_IMPERSONATE)
    public ImpersonationView impersonateUser(
            @RestPath UserId user, @RequestBody(required = false) NewImpersonation request) {
        SupportSignIn.Started started = support.start(
                call.manager(),
                call.managedApp(),
                user,
                requireNonNullElse(request.seconds(), SupportSignIn.DEFAULT_SECONDS),
                request.reason(),
                call.caller());
        IssuedTokens tokens = started.tokens();
        Session session = tokens.holder().session();
        return new ImpersonationView(
                session.id(),
                tokens.accessToken(),
                "Bearer",
                tokens.expiresIn(),
                tokens.refreshToken(),
                started.url(),
                session.expiresAt());
    }
}
