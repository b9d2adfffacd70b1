package dev.latchkey.service.account;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.account.Account;
import dev.latchkey.model.account.Credential;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.database.AccountRepository;
import dev.latchkey.provider.database.CredentialRepository;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.provider.tokens.VerifiedToken;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.workers.WorkerThreads;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Tells in which Account's queue a management call waits. That is needed before the call has a thread on which to be
 * authenticated, so the answer is remembered for each token and cookie. It authorizes nothing.
 */
@Singleton
public class ManagerAccounts {
    private final Cache<Digest, AccountId> known = Caffeine.newBuilder()
            .maximumSize(10_000)
            .expireAfterWrite(Duration.ofMinutes(15))
            .build();
    private final AppDirectory apps;
    private final KeyStorage keys;
    private final SessionRepository sessions;
    private final AccountRepository accounts;
    private final CredentialRepository credentials;
    private final WorkerThreads threads;

    ManagerAccounts(
            AppDirectory apps,
            KeyStorage keys,
            SessionRepository sessions,
            AccountRepository accounts,
            CredentialRepository credentials,
            WorkerThreads threads) {
        this.apps = apps;
        this.keys = keys;
        this.sessions = sessions;
        this.accounts = accounts;
        this.credentials = credentials;
        this.threads = threads;
    }

    /** The stranger is who the caller is until they are known, and if they turn out to be nobody. */
    public CompletableFuture<Owner> ofToken(Token token, Owner stranger) {
        return find(Digest.of(token.value()), stranger, () -> {
            VerifiedToken verified =
                    keys.verify(apps.get(AppId.PLATFORM), token, TokenType.ACCESS, TokenType.CREDENTIALS);
            return verified.type() == TokenType.ACCESS
                    ? accounts.findByOwner(verified.get("sub", UserId::new)).map(Account::id)
                    : credentials
                            .findByClient(verified.get("client_id", ClientId::new))
                            .map(Credential::accountId);
        });
    }

    public CompletableFuture<Owner> ofCookie(Secret cookie, Owner stranger) {
        return find(
                cookie.digest(),
                stranger,
                () -> sessions.findByCookie(AppId.PLATFORM, cookie.digest())
                        .flatMap(session -> accounts.findByOwner(session.userId()))
                        .map(Account::id));
    }

    /** Each token or cookie is a party of its own, so a runaway script takes turns with the owner who stops it. */
    private CompletableFuture<Owner> find(Digest key, Owner stranger, Supplier<Optional<AccountId>> lookUp) {
        AccountId account = known.getIfPresent(key);
        if (account != null) {
            return CompletableFuture.completedFuture(Owner.of(account).as(key.value()));
        }
        return threads.submit(stranger, () -> {
            try {
                Optional<AccountId> found = lookUp.get();
                found.ifPresent(id -> known.put(key, id));
                return found.map(id -> Owner.of(id).as(key.value())).orElse(stranger);
            } catch (Refusal refusal) {
                if (refusal.problem() == Problem.UNAVAILABLE) {
                    throw refusal;
                }
                // The route says why.
                return stranger;
            }
        });
    }
}
