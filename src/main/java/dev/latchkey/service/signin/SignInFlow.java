package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.session.Impersonation;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.signin.Device;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Proof;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.metrics.Metrics;
import dev.latchkey.service.session.SessionCap;
import dev.latchkey.service.social.Identities;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The sign-in state machine. Every way of signing in reports what it has proven here, and nothing else creates a
 * session, so none of them can skip a ban, an expiry date or a later step, or be used while it is switched off.
 */
@Singleton
public class SignInFlow {
    private final List<Requirement> requirements;
    private final UserRepository users;
    private final SessionRepository sessions;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;
    private final Devices devices;
    private final Metrics metrics;
    private final Identities identities;
    private final FirstFactors firstFactors;
    private final SessionCap cap;

    SignInFlow(
            Instance<Requirement> requirements,
            UserRepository users,
            SessionRepository sessions,
            Devices devices,
            Identities identities,
            Metrics metrics,
            EventLog events,
            Transactions transactions,
            Clock clock,
            FirstFactors firstFactors,
            SessionCap cap) {
        this.cap = cap;
        this.requirements = requirements.stream()
                .sorted(Comparator.comparing(Requirement::step))
                .toList();
        this.users = users;
        this.sessions = sessions;
        this.devices = devices;
        this.identities = identities;
        this.metrics = metrics;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
        this.firstFactors = firstFactors;
    }

    Outcome advance(App app, Progress progress, Caller caller) {
        Optional.ofNullable(progress.firstFactor()).ifPresent(first -> firstFactors.requireOffered(app, first));
        // The user stays locked from the checks to the session, so a ban or a reset comes wholly before or after.
        Supplier<Outcome> next = transactions.get(() -> {
            User user = users.lock(app.id(), progress.userId())
                    .filter(progress::isAbout)
                    .orElseThrow(
                            () -> Refusal.because(Problem.INVALID_CREDENTIALS, "the user changed during the sign-in"));
            return decide(
                    app,
                    user,
                    devices.isTrusted(app, user, caller) ? progress.with(AuthMethod.TRUSTED_DEVICE) : progress,
                    caller);
        });
        return next.get();
    }

    /** The tenant's word stands in for the factors, but a ban and an expiry date still hold. */
    SignedIn impersonate(App app, UserId id, Impersonation impersonation, @Nullable Name reason, Caller caller) {
        return transactions.get(() -> {
            Instant now = clock.instant();
            User user = users.lock(app.id(), id).orElseThrow(() -> Refusal.notFound("user"));
            user.barredAt(now).ifPresent(bar -> {
                throw Refusal.of(bar);
            });
            Session session = new Session(
                    SessionId.random(),
                    app.id(),
                    id,
                    List.of(),
                    null,
                    null,
                    now,
                    now,
                    now,
                    impersonation.endsAt(),
                    impersonation,
                    null,
                    0);
            sessions.insert(session);
            events.record(
                    app.id(),
                    EventType.USER_IMPERSONATED,
                    EventData.of(session).because(reason == null ? null : reason.value()),
                    caller);
            return new SignedIn(app, user, session);
        });
    }

    /** Gives a device a session of its own, which rests on the sign-in of the live session that approved it. Call it in a transaction. */
    public Optional<SignedIn> branch(App app, SessionId approving, Caller caller) {
        Instant now = clock.instant();
        // Read again under the user's lock, since whatever ends all their sessions holds that.
        return sessions.find(app.id(), approving)
                .flatMap(seen -> users.lock(app.id(), seen.userId()))
                .filter(user -> user.barredAt(now).isEmpty())
                .flatMap(user -> sessions.find(app.id(), approving)
                        .filter(live -> live.isLiveAt(now))
                        .map(origin -> {
                            Session session = new Session(
                                    SessionId.random(),
                                    app.id(),
                                    user.id(),
                                    origin.methods(),
                                    caller.address(),
                                    caller.userAgent(),
                                    now,
                                    origin.authenticatedAt(),
                                    now,
                                    app.settings().sessionEnd(origin.authenticatedAt(), now),
                                    null,
                                    null,
                                    0);
                            sessions.insert(session);
                            cap.makeRoomFor(app, session, caller);
                            events.record(
                                    app.id(),
                                    EventType.SESSION_CREATED,
                                    EventData.of(session).because("device"),
                                    caller.as(Actor.user(user.id())));
                            return new SignedIn(app, user, session);
                        }));
    }

    /** Signs in the browser that followed a link. A client waits only in the one that it sent here. */
    Proof afterLink(App app, Challenge challenge, User user, Progress progress, Caller caller) {
        Device asker = challenge.device();
        boolean began = asker != null && caller.isOn(asker);
        Destination next = asker != null && began ? asker.next() : null;
        return new Proof(user, advance(app, progress, caller.headedFor(next)), next, began);
    }

    /** Returns what remains to be done after the commit, since refusing or sending mail cannot happen inside it. */
    private Supplier<Outcome> decide(App app, User user, Progress progress, Caller caller) {
        Optional<Problem> bar = user.barredAt(clock.instant());
        if (bar.isPresent()) {
            events.record(
                    app.id(),
                    EventType.USER_SIGN_IN_FAILED,
                    EventData.of(user.id()).because(bar.get()),
                    caller);
            return () -> {
                metrics.signIn(progress.methods().get(0), false);
                throw Refusal.of(bar.get());
            };
        }
        for (Requirement requirement : requirements) {
            if (!requirement.isMet(app, user, progress, caller)) {
                return () -> requirement.begin(app, user, progress, caller);
            }
        }
        if (progress.toLink() != null) {
            identities.link(app, user, progress.toLink(), caller.as(Actor.user(user.id())));
        }
        Outcome complete = new Outcome.Complete(startSession(app, user, progress, caller));
        return () -> {
            metrics.signIn(progress.methods().get(0), true);
            return complete;
        };
    }

    private SignedIn startSession(App app, User user, Progress progress, Caller caller) {
        Instant now = clock.instant();
        OrganizationId justJoined = users.recordSignIn(app.id(), user.id(), now).orElse(null);
        Session session = new Session(
                SessionId.random(),
                app.id(),
                user.id(),
                progress.methods(),
                caller.address(),
                caller.userAgent(),
                now,
                now,
                now,
                app.settings().sessionEnd(now, now),
                null,
                justJoined,
                0);
        // A browser holds one session, which goes on under its id, so that its clients can still be signed out
        // together.
        Device device = caller.device();
        Digest cookie = device == null ? null : device.session();
        Optional<Session> held = cookie == null ? Optional.empty() : sessions.findByCookie(app.id(), cookie);
        Session started = held.filter(
                        old -> old.userId().equals(user.id()) && old.isLiveAt(now) && old.impersonation() == null)
                .map(old -> old.renewedBy(session))
                .filter(sessions::renew)
                .orElse(session);
        boolean isNew = started.id().equals(session.id());
        if (isNew) {
            sessions.insert(session);
            cap.makeRoomFor(app, session, caller);
        }
        devices.noteSignIn(app, user, caller);

        events.record(
                app.id(),
                isNew ? EventType.SESSION_CREATED : EventType.SESSION_RENEWED,
                EventData.of(started),
                caller.as(Actor.user(user.id())));
        return new SignedIn(app, user.signedInAt(now), started);
    }
}
