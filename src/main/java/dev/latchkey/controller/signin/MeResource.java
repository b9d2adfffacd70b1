package dev.latchkey.controller.signin;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.controller.view.ActivityView;
import dev.latchkey.controller.view.PersonalData;
import dev.latchkey.controller.view.Reauthentication;
import dev.latchkey.controller.view.SessionView;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.UserView;
import dev.latchkey.service.session.KeptSession;
import dev.latchkey.service.session.Sessions;
import dev.latchkey.service.user.EmailChange;
import dev.latchkey.service.user.SelfService;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/apps/{app}/v1/me")
@Tag(name = "Signed-in user")
@SecurityRequirement(name = Security.USER)
@Consumes(MediaType.APPLICATION_JSON)
public class MeResource {
    private final Call call;
    private final SelfService self;
    private final EmailChange emailChange;
    private final Sessions sessions;
    private final PersonalData personalData;
    private final KeptSession kept;

    MeResource(
            Call call,
            SelfService self,
            EmailChange emailChange,
            Sessions sessions,
            PersonalData personalData,
            KeptSession kept) {
        this.call = call;
        this.self = self;
        this.emailChange = emailChange;
        this.sessions = sessions;
        this.personalData = personalData;
        this.kept = kept;
    }

    public record PasswordChangeRequest(
            @Nullable Password currentPassword,
            @NotNull @JsonAlias("new_password") Password password) {}

    public record EmailChangeRequest(
            @NotNull Email email, @Nullable Password currentPassword) {}

    public record EmailCodeRequest(@NotNull OneTimeCode code) {}

    @GET
    @Operation(summary = "Read the signed-in user")
    public UserView getMe() {
        return UserView.of(call.signedIn().user());
    }

    @PATCH
    @Operation(summary = "Change the username or the profile")
    public UserView updateMe(
            @RequestBody(content = @Content(schema = @Schema(allOf = {SelfService.Handle.class, Profile.class})))
                    JsonBody body) {
        Patch<SelfService.Handle> handle = body.takePatch(SelfService.Handle.class, new SelfService.Handle(null));
        Patch<Profile> profile = body.takePatch(Profile.class, Profile.EMPTY);
        body.requireNoOtherFields();
        return UserView.of(self.updateProfile(call.signedIn(), handle, profile, call.caller()));
    }

    @DELETE
    @Operation(summary = "Delete the signed-in user")
    public void deleteMe(@RequestBody(required = false) Reauthentication request) {
        self.delete(call.signedIn(), request.currentPassword(), call.caller());
    }

    @POST
    @Path("/password")
    @Operation(summary = "Change the password, which ends the other sessions")
    public void changePassword(PasswordChangeRequest request) {
        self.changePassword(call.signedIn(), request.currentPassword(), request.password(), call.caller());
    }

    @POST
    @Path("/email")
    @ResponseStatus(202)
    @Operation(summary = "Have a code and a link mailed to a new address")
    public void changeEmail(EmailChangeRequest request) {
        emailChange.request(call.signedIn(), request.email(), request.currentPassword(), call.caller());
    }

    @POST
    @Path("/email/verify")
    @Operation(summary = "Move to the new address with the mailed code")
    public UserView confirmEmailChange(EmailCodeRequest request) {
        return UserView.of(emailChange.confirm(call.signedIn(), request.code(), call.caller()));
    }

    @GET
    @Path("/activity")
    @Operation(summary = "List what has happened to the user's account")
    public Page<ActivityView> listMyActivity(@BeanParam Paging paging) {
        return personalData.activity(call.signedIn(), paging.request());
    }

    @GET
    @Path("/data")
    @Operation(summary = "Download the user's data")
    public PersonalData.Document getMyData() {
        return personalData.of(call.signedIn());
    }

    @GET
    @Path("/sessions")
    @Operation(summary = "List the user's sessions")
    public Page<SessionView> listMySessions(@BeanParam Paging paging) {
        SignedIn holder = call.signedIn();
        return sessions.list(holder.user(), paging.request())
                .map(session -> SessionView.of(session, holder.session().id()));
    }

    @DELETE
    @Path("/sessions")
    @Operation(summary = "End every session but this one")
    public void endMyOtherSessions() {
        kept.endOthers(call.signedIn(), call.caller());
    }

    @DELETE
    @Path("/sessions/{session}")
    @Operation(summary = "End one session")
    public void endMySession(@RestPath SessionId session) {
        sessions.revoke(call.signedIn().user(), session, call.caller());
    }
}
