package dev.latchkey.controller.management;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.controller.view.Reauthentication;
import dev.latchkey.model.account.Account;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.user.Email;
import dev.latchkey.service.account.Accounts;
import dev.latchkey.service.account.SudoMode;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.quota.Usage;
import dev.latchkey.service.user.SelfService;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/v1/account")
@Tag(name = "Account")
@SecurityRequirement(name = Security.OWNER)
@Consumes(MediaType.APPLICATION_JSON)
public class AccountResource {
    private final Call call;
    private final Accounts accounts;
    private final SelfService self;
    private final EventLog events;
    private final SudoMode sudo;
    private final Usage usage;

    AccountResource(Call call, Accounts accounts, SelfService self, EventLog events, SudoMode sudo, Usage usage) {
        this.usage = usage;
        this.call = call;
        this.accounts = accounts;
        this.self = self;
        this.events = events;
        this.sudo = sudo;
    }

    @Schema(name = "Account")
    public record AccountView(
            AccountId id, Name name, UserId ownerId, Email email, boolean requireRecentSignIn, Instant createdAt) {}

    /** What is left out stays. The password stands in for the recent sign-in that switching the requirement off needs. */
    public record AccountChange(
            @Nullable Name name,
            @Nullable Boolean requireRecentSignIn,
            @Nullable Password currentPassword) {}

    @GET
    @Operation(summary = "Read the Account")
    public AccountView getAccount() {
        return view(accounts.get(call.manager().accountId()));
    }

    @PATCH
    @Operation(summary = "Rename the Account, or set whether its owner's token needs a recent sign-in for secrets")
    public AccountView updateAccount(AccountChange change) {
        if (change.name() == null && change.requireRecentSignIn() == null) {
            throw Refusal.invalid("name", "is required");
        }
        if (change.requireRecentSignIn() != null) {
            sudo.setForApi(
                    new SudoMode.Request(call.manager(), call.caller(), change.currentPassword()),
                    change.requireRecentSignIn());
        }
        return change.name() == null
                ? getAccount()
                : view(accounts.rename(call.manager().accountId(), change.name(), call.caller()));
    }

    @DELETE
    @Operation(summary = "Delete the Account, its owner and all of its Apps")
    public void deleteAccount(@RequestBody(required = false) Reauthentication request) {
        self.delete(call.manager().requireOwner(), request.currentPassword(), call.caller());
    }

    @GET
    @Path("/usage")
    @Operation(summary = "Read each quota of the Account and its use")
    public UsageView getAccountUsage() {
        return UsageView.of(usage.of(call.manager().accountId()));
    }

    @GET
    @Path("/events")
    @Operation(summary = "List the events that belong to no one App")
    public Page<EventView> listAccountEvents(@BeanParam EventQuery query, @BeanParam Paging paging) {
        return events.list(call.manager().accountId(), query.filter(), paging.request())
                .map(EventView::of);
    }

    private AccountView view(Account account) {
        return new AccountView(
                account.id(),
                account.name(),
                account.ownerId(),
                call.manager().requireOwner().user().email(),
                sudo.isOnForApi(account.id()),
                account.createdAt());
    }
}
