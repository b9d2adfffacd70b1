package dev.latchkey.controller.signin;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.oauth.TokenTarget;
import dev.latchkey.model.organization.OrganizationChoice;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.EndReason;
import dev.latchkey.service.session.Sessions;
import dev.latchkey.service.session.TokenRefresh;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/apps/{app}/v1")
@Tag(name = "Sign-in")
@Consumes(MediaType.APPLICATION_JSON)
public class RefreshResource {
    private final Call call;
    private final TokenRefresh refresh;
    private final Sessions sessions;
    private final RefreshCookie cookie;
    private final Steps steps;

    RefreshResource(Call call, TokenRefresh refresh, Sessions sessions, RefreshCookie cookie, Steps steps) {
        this.call = call;
        this.refresh = refresh;
        this.sessions = sessions;
        this.cookie = cookie;
        this.steps = steps;
    }

    /** A browser that keeps the token in the cookie leaves it out. */
    public record RefreshRequest(@Nullable Token refreshToken) {}

    /** Left out, the active organization stays. Null or "none" leaves it. */
    public record ActiveOrganization(@Nullable OrganizationChoice organizationId) {}

    @POST
    @Path("/refresh")
    @Operation(summary = "Trade a refresh token for new tokens")
    public StepView refresh(
            @RequestBody(
                            required = false,
                            content =
                                    @Content(
                                            schema = @Schema(allOf = {RefreshRequest.class, ActiveOrganization.class})))
                    JsonBody body) {
        ActiveOrganization none = new ActiveOrganization(OrganizationChoice.NONE);
        Patch<ActiveOrganization> choice = body.takePatch(ActiveOrganization.class, none);
        RefreshRequest request = body.rest(RefreshRequest.class);
        boolean inCookie = request.refreshToken() == null || cookie.isAskedFor();
        Token token = offered(request).orElseThrow(RefreshResource::noToken);
        return steps.render(
                refresh.refresh(
                        call.app(),
                        new TokenRefresh.Request(
                                token,
                                null,
                                null,
                                choice.sets("organization_id")
                                        ? choice.applyTo(none).organizationId()
                                        : null,
                                TokenTarget.PLAIN),
                        call.caller()),
                inCookie);
    }

    @POST
    @Path("/sign-out")
    @Operation(summary = "End the session of a refresh token, or else that of the bearer token")
    public void signOut(RefreshRequest request) {
        Optional<Token> token = offered(request);
        if (request.refreshToken() == null) {
            cookie.clear();
        }
        if (token.isPresent()) {
            call.admission().revokes(token.get().value());
            sessions.signOut(call.app(), token.get(), call.caller());
        } else if (call.http().request().headers().contains("Authorization")) {
            sessions.end(call.signedIn().session(), EndReason.SIGNED_OUT, call.caller());
        } else {
            throw noToken();
        }
    }

    private Optional<Token> offered(RefreshRequest request) {
        return Optional.ofNullable(request.refreshToken()).or(cookie::read);
    }

    private static Refusal noToken() {
        return Refusal.at(Problem.INVALID_TOKEN, "refresh_token", "is required unless it is in the cookie");
    }
}
