package dev.latchkey.service.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.account.QuotaLimit;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.social.Identity;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.transfer.ImportNote;
import dev.latchkey.model.transfer.ImportOptions;
import dev.latchkey.model.transfer.Newcomer;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.User;
import dev.latchkey.model.webhook.WebhookSecrets;
import dev.latchkey.provider.database.BulkUserRepository;
import dev.latchkey.provider.database.TombstoneRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.provider.files.RawRow;
import dev.latchkey.provider.log.LogThrottle;
import dev.latchkey.provider.outbound.Outbound;
import dev.latchkey.provider.outbound.OutboundFailure;
import dev.latchkey.provider.outbound.OutboundReply;
import dev.latchkey.provider.outbound.SignedRequests;
import dev.latchkey.provider.passwords.PasswordHasher;
import dev.latchkey.service.limit.Counter;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.transfer.source.RowReader;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Moves a user in at their first sign-in, once the tenant's former system has vouched for their password. */
@Singleton
public class FormerSystem {
    private static final Logger LOG = Logger.getLogger(FormerSystem.class);
    private static final LogThrottle THROTTLE = new LogThrottle();
    private static final Set<Integer> NO = Set.of(401, 403, 404);

    private final MigrationHooks hooks;
    private final Outbound outbound;
    private final BulkUserRepository bulk;
    private final UserRepository users;
    private final UserStore store;
    private final BatchWriter writer;
    private final PasswordHasher hasher;
    private final RateLimits limits;
    private final Transactions transactions;
    private final Clock clock;
    private final TombstoneRepository tombstones;

    FormerSystem(
            MigrationHooks hooks,
            Outbound outbound,
            BulkUserRepository bulk,
            UserRepository users,
            UserStore store,
            BatchWriter writer,
            PasswordHasher hasher,
            RateLimits limits,
            Transactions transactions,
            Clock clock,
            TombstoneRepository tombstones) {
        this.hooks = hooks;
        this.outbound = outbound;
        this.bulk = bulk;
        this.users = users;
        this.store = store;
        this.writer = writer;
        this.hasher = hasher;
        this.limits = limits;
        this.transactions = transactions;
        this.clock = clock;
        this.tombstones = tombstones;
    }

    public record Hook(WebUrl url, WebhookSecrets secrets) {}

    private record Question(String type, Instant timestamp, Attempt data) {}

    private record Attempt(Identifier identifier, Password password) {}

    /** For someone who has never been here, or who was imported without a password and has not changed a way in since. */
    public Optional<Hook> hookFor(App app, Identifier identifier, @Nullable User user) {
        return hooks.open(app)
                .filter(hook -> user == null
                        ? identifier
                                .asEmail()
                                .filter(email -> tombstones.has(app.id(), email))
                                .isEmpty()
                        : bulk.lock(app.id(), user.id())
                                .filter(FormerSystem::awaitsPassword)
                                .isPresent());
    }

    /** Empty if the password is wrong, which counts as a guess like any other. */
    public Optional<User> signIn(App app, Hook hook, Identifier identifier, Password password, Caller caller) {
        List<String> vouched = new ArrayList<>();
        if (!limits.guess(
                app.id(),
                caller,
                Counter.of(Limit.WRONG_PASSWORDS, app.id(), identifier),
                () -> vouched.addAll(
                        ask(app, hook, identifier, password).stream().toList()))) {
            return Optional.empty();
        }
        Newcomer newcomer = read(app, vouched.get(0), identifier);
        if (newcomer == null) {
            return Optional.empty();
        }
        PasswordHash hash = hasher.hash(Owner.of(app), password);
        return transactions.get(() -> {
            User given = requireNonNull(newcomer.user());
            users.lockAddress(app.id(), given.email());
            Optional<User> existing = users.find(app.id(), identifier).or(() -> users.lock(app.id(), given.email()));
            if (existing.isEmpty() && tombstones.has(given)) {
                return Optional.empty();
            }
            Optional<User> moved = existing.isPresent()
                    ? complete(app, existing.get(), newcomer, identifier, hash, caller)
                    : Optional.of(create(newcomer, given.withPassword(hash, clock.instant()), caller));
            moved.ifPresent(user -> tombstones.addMoved(given));
            return moved;
        });
    }

    private Optional<String> ask(App app, Hook hook, Identifier identifier, Password password) {
        Instant now = clock.instant();
        try {
            OutboundReply reply = outbound.send(
                    Owner.of(app),
                    SignedRequests.post(
                            hook.url(),
                            MessageId.random(),
                            Json.write(new Question("user.migrate", now, new Attempt(identifier, password))),
                            hook.secrets(),
                            now));
            if (reply.status() != 200 && !NO.contains(reply.status())) {
                throw new OutboundFailure("it answered " + reply.status());
            }
            return Optional.of(reply.body()).filter(body -> reply.status() == 200);
        } catch (OutboundFailure failure) {
            throw unusable(app, requireNonNull(failure.getMessage()));
        }
    }

    /**
     * Null for a user who was deleted there. The reply must be about whoever was asked for, or a careless endpoint would open
     * someone else's account.
     */
    private @Nullable Newcomer read(App app, String reply, Identifier identifier) {
        ObjectNode profile;
        try {
            profile = requireNonNull(Json.read(reply, ObjectNode.class));
        } catch (RuntimeException notAnObject) {
            throw unusable(app, "its reply is not a JSON object");
        }
        // A hash in the reply is never stored, since the password itself is at hand.
        RowReader.Read read = new RowReader(
                        app.id(),
                        ImportOptions.NONE,
                        null,
                        List.of(),
                        password -> hasher.hash(Owner.of(app), password),
                        QuotaLimit.UNLIMITED)
                .read(new RawRow(1, profile, null, reply.length()), clock.instant());
        Newcomer newcomer = read.newcomer();
        if (newcomer == null && read.notes().stream().noneMatch(ImportNote::isError)) {
            return null;
        }
        User user = newcomer == null ? null : newcomer.user();
        if (newcomer == null || user == null) {
            throw unusable(app, read.notes().stream().map(ImportNote::message).collect(joining(" ")));
        }
        if (identifier.asEmail().filter(email -> !email.equals(user.email())).isPresent()) {
            throw unusable(app, "its reply has another address");
        }
        return newcomer;
    }

    private User create(Newcomer newcomer, User user, Caller caller) {
        store.create(user, caller.as(Actor.user(user.id())));
        attach(user, newcomer);
        return user;
    }

    /** Someone who gave a username has not shown that the address in the reply is theirs. */
    private Optional<User> complete(
            App app, User user, Newcomer newcomer, Identifier identifier, PasswordHash hash, Caller caller) {
        User given = requireNonNull(newcomer.user());
        return bulk.lock(user.appId(), user.id())
                .filter(FormerSystem::awaitsPassword)
                .map(BulkUserRepository.Known::user)
                .filter(known -> identifier.asEmail().isPresent() || UserMerge.isSamePerson(known, given))
                .map(known -> {
                    User merged = bulk.isEdited(known)
                            ? UserMerge.withProfileAlone(known, given)
                            : UserMerge.withProfile(known, given, null);
                    User completed = merged.withPassword(hash, clock.instant());
                    store.completeImported(app, known, completed, caller.as(Actor.user(known.id())));
                    attach(completed, newcomer);
                    return completed;
                });
    }

    private void attach(User user, Newcomer newcomer) {
        writer.attach(
                user.appId(),
                newcomer.identities().stream()
                        .filter(link ->
                                bulk.findIdentities(user.appId(), List.of(link)).isEmpty())
                        .map(link -> Identity.of(user, link, user.updatedAt()))
                        .toList(),
                newcomer.totp() == null ? Map.of() : Map.of(user.id(), newcomer));
    }

    private static boolean awaitsPassword(BulkUserRepository.Known known) {
        return known.importId() != null
                && known.user().passwordHash() == null
                && known.user().credentialsVersion() == 0;
    }

    private static Refusal unusable(App app, String cause) {
        LOG.logf(
                THROTTLE.levelFor(app.id().value() + cause),
                "The migration hook of %s failed: %s",
                app.id().value(),
                TypedText.printable(cause, 300));
        return Refusal.retryLater(Problem.UNAVAILABLE, Duration.ofSeconds(5), "the migration hook failed");
    }
}
