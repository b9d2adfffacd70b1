package dev.latchkey.service.factor;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.factor.Ceremony;
import dev.latchkey.model.factor.Passkey;
import dev.latchkey.model.factor.PasskeyResponse;
import dev.latchkey.model.id.PasskeyId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.net.AppOrigin;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.UserAgents;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.PasskeyRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.factors.PasskeyOptions;
import dev.latchkey.provider.factors.WebAuthn;
import dev.latchkey.service.app.PasskeyDomains;
import dev.latchkey.service.session.KeptSession;
import dev.latchkey.service.user.SecurityNotices;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The WebAuthn ceremonies. Apps share a host, so it is the lookup by App that keeps one App's passkey out of another. */
@Singleton
public class Passkeys {
    private static final int MAX_PER_USER = 20;

    private final PasskeyRepository passkeys;
    private final WebAuthn webAuthn;
    private final SecurityNotices notices;
    private final PasskeyDomains domains;
    private final Transactions transactions;
    private final Clock clock;
    private final KeptSession kept;

    Passkeys(
            PasskeyRepository passkeys,
            WebAuthn webAuthn,
            SecurityNotices notices,
            PasskeyDomains domains,
            Transactions transactions,
            Clock clock,
            KeptSession kept) {
        this.passkeys = passkeys;
        this.webAuthn = webAuthn;
        this.notices = notices;
        this.domains = domains;
        this.transactions = transactions;
        this.clock = clock;
        this.kept = kept;
    }

    public List<Passkey> of(User user) {
        return passkeys.allOf(user);
    }

    public ObjectNode registrationOptions(App app, User user, @Nullable AppOrigin page) {
        SignInMethods.require(app.settings().signInMethods().passkey()
                || app.settings().secondFactors().passkey());
        String rpId = domains.current(app.settings(), page);
        return PasskeyOptions.toRegister(
                begin(app, Ceremony.Kind.REGISTER, user.id(), page, rpId), app, user, of(user));
    }

    /** With no user, any of the App's passkeys may answer, as a first factor. */
    public ObjectNode signInOptions(App app, @Nullable User user, @Nullable AppOrigin page) {
        List<Passkey> allowed = user == null ? List.of() : of(user);
        List<String> rpIds = domains.toTry(
                app.settings(),
                page,
                user == null
                        ? passkeys.rpIdsOf(app.id())
                        : allowed.stream().map(Passkey::rpId).toList());
        Ceremony ceremony = user == null
                ? begin(app, Ceremony.Kind.SIGN_IN, null, page, rpIds.get(0))
                : begin(app, Ceremony.Kind.SECOND_FACTOR, user.id(), page, rpIds.get(0));
        return PasskeyOptions.toSignIn(ceremony, allowed, rpIds.subList(1, rpIds.size()));
    }

    public Passkey register(SignedIn holder, @Nullable Name name, PasskeyResponse response, Caller caller) {
        Passkey passkey = verified(holder.app(), holder.user(), name, response, caller);
        return kept.whileHeld(holder, () -> add(holder.app(), holder.user(), passkey, caller));
    }

    /** For a user who has no session yet. */
    void register(App app, User user, PasskeyResponse response, Caller caller) {
        add(app, user, verified(app, user, null, response, caller), caller);
    }

    private Passkey verified(App app, User user, @Nullable Name name, PasskeyResponse response, Caller caller) {
        Ceremony ceremony = spend(app, response, Ceremony.Kind.REGISTER, user.id());
        WebAuthn.Registered made =
                webAuthn.verifyRegistration(ceremony, origins(app, ceremony, ceremony.rpId()), response);
        return new Passkey(
                PasskeyId.random(),
                app.id(),
                user.id(),
                name == null ? new Name(UserAgents.describe(caller.userAgent())) : name,
                made.credentialId(),
                made.publicKey(),
                ceremony.rpId(),
                made.signCount(),
                clock.instant(),
                null);
    }

    private Passkey add(App app, User user, Passkey passkey, Caller caller) {
        transactions.run(() -> {
            if (of(user).size() >= MAX_PER_USER) {
                throw Refusal.of(Problem.LIMIT_REACHED);
            }
            passkeys.insert(passkey);
            notices.report(app, user, EventType.PASSKEY_ADDED, passkey.id(), caller);
        });
        return passkey;
    }

    /** Returns whose passkey it is, which must be the expected user's if there is one. */
    public UserId verify(App app, @Nullable UserId expected, PasskeyResponse response) {
        Ceremony ceremony =
                spend(app, response, expected == null ? Ceremony.Kind.SIGN_IN : Ceremony.Kind.SECOND_FACTOR, expected);
        Passkey passkey = passkeys.find(app.id(), webAuthn.credentialIdOf(response))
                .filter(found -> expected == null || expected.equals(found.userId()))
                .orElseThrow(() -> Refusal.because(Problem.INVALID_PASSKEY, "not a passkey of this App or user"));
        long signCount = webAuthn.verifyAssertion(ceremony, origins(app, ceremony, passkey.rpId()), passkey, response);
        if (!passkeys.recordUse(passkey, signCount, clock.instant())) {
            throw Refusal.because(Problem.INVALID_PASSKEY, "the signature counter went back");
        }
        return passkey.userId();
    }

    public Passkey rename(User user, PasskeyId id, Name name) {
        return passkeys.rename(user, id, name).orElseThrow(() -> Refusal.notFound("passkey"));
    }

    private List<AppOrigin> origins(App app, Ceremony ceremony, String rpId) {
        List<AppOrigin> origins = domains.originsFor(app.settings(), ceremony.origin(), rpId);
        if (origins.isEmpty()) {
            throw Refusal.because(Problem.INVALID_PASSKEY, "the origin may not use the passkey's RP ID");
        }
        return origins;
    }

    private Ceremony begin(App app, Ceremony.Kind kind, @Nullable UserId user, @Nullable AppOrigin page, String rpId) {
        Ceremony ceremony = new Ceremony(PasskeyOptions.newChallenge(), kind, user, page, rpId);
        passkeys.begin(app.id(), ceremony, clock.instant().plus(PasskeyOptions.TIMEOUT));
        return ceremony;
    }

    private Ceremony spend(App app, PasskeyResponse response, Ceremony.Kind kind, @Nullable UserId user) {
        return passkeys.spend(app.id(), webAuthn.challengeOf(response), clock.instant())
                .filter(ceremony -> ceremony.kind() == kind && Objects.equals(ceremony.userId(), user))
                .orElseThrow(() -> Refusal.because(
                        Problem.INVALID_PASSKEY, "the challenge is unknown, used or for something else"));
    }
}
