package dev.latchkey.model.account;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.session.ManagerSource;
import dev.latchkey.model.session.SignedIn;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who is calling the management API: an Account's owner, or one of its credentials.
 *
 * @param appIds the only Apps that it may reach, or null for all of the Account's
 * @param owner null for a credential
 */
public record Manager(
        AccountId accountId,
        Actor actor,
        Scopes scopes,
        @Nullable List<AppId> appIds,
        @Nullable SignedIn owner,
        ManagerSource source) {

    public void requireScope(String scope) {
        if (!scopes.contains(scope)) {
            throw Refusal.of(Problem.INSUFFICIENT_SCOPE, "This call needs the scope " + scope + ".");
        }
    }

    public SignedIn requireOwner() {
        if (owner == null) {
            throw Refusal.of(Problem.INSUFFICIENT_SCOPE, "Only the Account's owner may make this call.");
        }
        return owner;
    }

    public boolean reaches(App app) {
        return accountId.equals(app.accountId()) && (appIds == null || appIds.contains(app.id()));
    }
}
