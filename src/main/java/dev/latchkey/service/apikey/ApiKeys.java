package dev.latchkey.service.apikey;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import dev.latchkey.model.apikey.ApiKey;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.ApiKeyId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.model.organization.Permission;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.text.ScopeName;
import dev.latchkey.provider.database.ApiKeyRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.organization.Organizations;
import dev.latchkey.service.session.KeptSession;
import dev.latchkey.service.user.RecentSignIn;
import dev.latchkey.service.user.SecurityNotices;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes, lists and revokes API keys, for their own user, for a member of their organization, or for the tenant. */
@Singleton
public class ApiKeys {
    private static final int MAX_PER_OWNER = 50;
    private static final Duration USUAL_LIFE = Duration.ofDays(365);

    private final ApiKeyRepository keys;
    private final Organizations organizations;
    private final UserStore users;
    private final RecentSignIn recentSignIn;
    private final SecurityNotices notices;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;
    private final KeptSession kept;

    ApiKeys(
            ApiKeyRepository keys,
            Organizations organizations,
            UserStore users,
            RecentSignIn recentSignIn,
            SecurityNotices notices,
            EventLog events,
            Transactions transactions,
            Clock clock,
            KeptSession kept) {
        this.keys = keys;
        this.organizations = organizations;
        this.users = users;
        this.recentSignIn = recentSignIn;
        this.notices = notices;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
        this.kept = kept;
    }

    public record WithSecret(ApiKey key, Secret secret) {}

    /** Nothing takes the keys of the platform App, whose machines have credentials. */
    public boolean areOffered(App app) {
        return app.settings().apiKeys() && !app.id().isPlatform();
    }

    /** A key outlives the session, so a stolen session must not be enough to make one. */
    public WithSecret createOwn(
            SignedIn holder, ApiKey.Owner owner, ApiKey.Request request, @Nullable Password current, Caller caller) {
        recentSignIn.require(holder, current, caller);
        return kept.whileHeld(holder, () -> create(Agent.of(holder, caller), owner, request));
    }

    public WithSecret create(Agent agent, ApiKey.Owner owner, ApiKey.Request request) {
        App app = agent.app();
        reach(agent, owner);
        if (!areOffered(app)) {
            throw Refusal.of(Problem.METHOD_DISABLED, "This App does not offer API keys.");
        }
        Instant now = clock.instant();
        ApiKey key = new ApiKey(
                ApiKeyId.random(),
                owner.user(),
                owner.organization(),
                agent.member(),
                request.name(),
                scopesFor(app, request),
                now,
                requireNonNullElse(request.expiresAt(), now.plus(USUAL_LIFE)),
                null);
        if (!key.expiresAt().isAfter(now)) {
            throw Refusal.invalid("expires_at", "must be in the future");
        }

        Secret secret = Secret.generate(ApiKey.PREFIX);
        transactions.run(() -> {
            if (key.organizationId() != null) {
                organizations.hold(agent, key.organizationId(), Permission.MANAGE_API_KEYS);
            }
            if (keys.lockAndCount(app.id(), owner, now) >= MAX_PER_OWNER) {
                throw Refusal.of(Problem.LIMIT_REACHED);
            }
            keys.insert(app.id(), key, secret.digest());
            if (key.userId() != null) {
                notices.report(app, users.get(app, key.userId()), EventType.APIKEY_CREATED, key.id(), agent.caller());
            } else {
                record(agent, key, EventType.APIKEY_CREATED);
            }
        });
        return new WithSecret(key, secret);
    }

    public Page<ApiKey> list(Agent agent, ApiKey.Owner owner, PageRequest page) {
        return keys.page(agent.app().id(), reach(agent, owner), clock.instant(), page);
    }

    public ApiKey get(Agent agent, ApiKey.Owner owner, ApiKeyId id) {
        return keys.find(agent.app().id(), reach(agent, owner), id).orElseThrow(() -> Refusal.notFound("API key"));
    }

    public void revoke(Agent agent, ApiKey.Owner owner, ApiKeyId id) {
        transactions.run(() -> {
            record(agent, get(agent, owner, id), EventType.APIKEY_REVOKED);
            keys.delete(agent.app().id(), id);
        });
    }

    private ApiKey.Owner reach(Agent agent, ApiKey.Owner owner) {
        UserId user = owner.user();
        if (user == null) {
            organizations.require(agent, requireNonNull(owner.organization()), Permission.MANAGE_API_KEYS);
        } else if (!user.equals(requireNonNullElseGet(
                agent.member(), () -> users.get(agent.app(), user).id()))) {
            throw Refusal.notFound("user");
        }
        return owner;
    }

    private static List<ScopeName> scopesFor(App app, ApiKey.Request request) {
        List<ScopeName> asked = requireNonNullElse(request.scopes(), List.<ScopeName>of()).stream()
                .distinct()
                .toList();
        List<ScopeName> offered = app.settings().apiKeyScopes();
        if (!offered.isEmpty() && !offered.containsAll(asked)) {
            throw Refusal.invalid(
                    "scopes", "must each be one of " + Scopes.of(offered).value());
        }
        if (asked.size() > 50 || Scopes.of(asked).contains(Scopes.ACCOUNT)) {
            throw Refusal.invalid("scopes", "must be at most 50, and not account");
        }
        return asked;
    }

    private void record(Agent agent, ApiKey key, EventType type) {
        events.record(agent.app().id(), type, key.eventData(), agent.caller());
    }
}
