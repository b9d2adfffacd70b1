package dev.latchkey.service.account;

import dev.latchkey.model.Futures;
import dev.latchkey.model.account.Account;
import dev.latchkey.model.account.Credential;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.account.Manager;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.oauth.Presented;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.session.ManagerSource;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.AccountRepository;
import dev.latchkey.provider.database.CredentialRepository;
import dev.latchkey.provider.tokens.VerifiedToken;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.client.CredentialAccounts;
import dev.latchkey.service.limit.Admission;
import dev.latchkey.service.limit.Counter;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.session.Liveness;
import dev.latchkey.service.session.UserAuthentication;
import jakarta.inject.Singleton;
import java.util.List;

/** Finds out who a token of the platform App lets manage what. */
@Singleton
public class ManagerAuthentication {
    private final AppDirectory apps;

    private final UserAuthentication users;
    private final AccountRepository accounts;
    private final CredentialRepository credentials;
    private final CredentialAccounts credentialAccounts;
    private final Liveness liveness;

    ManagerAuthentication(
            AppDirectory apps,
            UserAuthentication users,
            AccountRepository accounts,
            CredentialRepository credentials,
            CredentialAccounts credentialAccounts,
            Liveness liveness) {
        this.apps = apps;

        this.users = users;
        this.accounts = accounts;
        this.credentials = credentials;
        this.credentialAccounts = credentialAccounts;
        this.liveness = liveness;
    }

    public Manager authenticate(Presented token, Admission admission) {
        App platform = apps.get(AppId.PLATFORM);
        VerifiedToken verified = users.verify(platform, token, TokenType.ACCESS, TokenType.CREDENTIALS);
        if (verified.type() == TokenType.CREDENTIALS) {
            return credential(platform, verified, admission);
        }
        SignedIn owner = users.authenticate(platform, verified);
        charge(admission, ofCaller(owner.user().id().value()));
        return owner(owner);
    }

    /** For the dashboard, whose session is in a cookie. A script that runs away with the owner's token leaves it usable. */
    public Manager authenticate(SignedIn owner, Admission admission) {
        charge(admission, ofCaller(owner.user().id().value() + " dashboard"));
        return owner(owner);
    }

    /** For work that goes on long after its request was authenticated. */
    public void requireStanding(Manager manager) {
        if (!Futures.await(liveness.stands(manager.source()))) {
            throw Refusal.because(Problem.INVALID_TOKEN, "the credentials or the session ended meanwhile");
        }
    }

    private static Counter ofCaller(String subject) {
        return new Counter(Limit.MANAGEMENT_CALLS_PER_CALLER, subject);
    }

    private static void charge(Admission admission, Counter... counters) {
        Futures.await(admission.chargeInstead(List.of(counters)));
        admission.requireRoom();
    }

    private Manager owner(SignedIn owner) {
        Account account = accounts.findByOwner(owner.user().id())
                .orElseThrow(() -> Refusal.because(Problem.INVALID_TOKEN, "the user has no Account"));
        return new Manager(
                account.id(),
                new Actor(Actor.Kind.OWNER, owner.user().id().value()),
                ManagementScope.ALL,
                null,
                owner,
                ManagerSource.of(owner));
    }

    /** Read on every call, so that deleting a credential stops its tokens at once. */
    private Manager credential(App platform, VerifiedToken token, Admission admission) {
        Futures.await(liveness.requireMachine(platform, token));
        ClientId client = token.get("client_id", ClientId::new);
        // From caches so far, so that a credential that runs away costs the database nothing once it is refused.
        AccountId account = Futures.await(credentialAccounts.of(client)).orElseThrow(ManagerAuthentication::deleted);
        charge(admission, new Counter(Limit.MANAGEMENT_CALLS_PER_ACCOUNT, account.value()), ofCaller(client.value()));
        Credential credential = credentials.findByClient(client).orElseThrow(ManagerAuthentication::deleted);
        Scopes scopes = token.get("scope", Scopes::new).within(credential.scopes());
        return new Manager(
                credential.accountId(),
                new Actor(Actor.Kind.CREDENTIAL, credential.id().value()),
                scopes,
                credential.appIds(),
                null,
                ManagerSource.of(credential.clientId()));
    }

    private static Refusal deleted() {
        return Refusal.because(Problem.INVALID_TOKEN, "the credential was deleted");
    }
}
