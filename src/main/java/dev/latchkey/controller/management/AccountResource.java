package dev.latchkey.controller.management;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.controller.view.Reauthentication;
import dev.latchkey.model.account.Account;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.user.Email;
import dev.latchkey.service.account.Accounts;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.user.SelfService;
import jakarta.validation.constraints.NotNull;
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

@Path("/v1/account")
@Tag(name = "Account")
@SecurityRequirement(name = Security.OWNER)
@Consumes(MediaType.APPLICATION_JSON)
public class AccountResource {
    private final Call call;
    private final Accounts accounts;
    private final SelfService self;
    private final EventLog events;

    AccountResource(Call call, Accounts accounts, SelfService self, EventLog events) {
        this.call = call;
        this.accounts = accounts;
        this.self = self;
        this.events = events;
    }

    @Schema(name = "Account")
    public record AccountView(AccountId id, Name name, UserId ownerId, Email email, Instant createdAt) {}

    public record AccountChange(@NotNull Name name) {}

    @GET
    @Operation(summary = "Read the Account")
    public AccountView getAccount() {
        return view(accounts.get(call.manager().accountId()));
    }

    @PATCH
    @Operation(summary = "Rename the Account")
    public AccountView updateAccount(AccountChange change) {
        return view(accounts.rename(call.manager().accountId(), change.name(), call.caller()));
    }

    @DELETE
    @Operation(summary = "Delete the Account, its owner and all of its Apps")
    public void deleteAccount(@RequestBody(required = false) Reauthentication request) {
        self.delete(call.manager().requireOwner(), request.currentPassword(), call.caller());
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
                account.createdAt());
    }
}
