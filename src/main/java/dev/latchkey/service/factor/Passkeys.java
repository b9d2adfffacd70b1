package dev.latchkey.service.factor;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.config.PublicUrl;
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
import dev.latchkey.model.net.WebOrigin;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.UserAgents;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.PasskeyRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.factors.PasskeyOptions;
import dev.latchkey.provider.factors.WebAuthn;
import dev.latchkey.service.user.SecurityNotices;
import jakarta.inject.Singleton;
import java.net.URI;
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
    private final PublicUrl publicUrl;
    private final Transactions transactions;
    private final Clock clock;

    Passkeys(
            PasskeyRepository passkeys,
            WebAuthn webAuthn,
            SecurityNotices notices,
            PublicUrl publicUrl,
            Transactions transactions,
            Clock clock) {
        this.passkeys = passkeys;
        this.webAuthn = webAuthn;
        this.notices = notices;
        this.publicUrl = publicUrl;
        this.transactions = transactions;
        this.clock = clock;
    }

    public List<Passkey> of(User user) {
        return passkeys.allOf(user);
    }

    public ObjectNode registrationOptions(App app, User user, @Nullable WebOrigin page) {
        SignInMethods.require(app.settings().signInMethods().passkey()
                || app.settings().secondFactors().passkey());
        return PasskeyOptions.toRegister(begin(app, Ceremony.Kind.REGISTER, user.id(), page), app, user, of(user));
    }

    /** With no user, any of the App's passkeys may answer, as a first factor. */
    public ObjectNode signInOptions(App app, @Nullable User user, @Nullable WebOrigin page) {
        return user == null
                ? PasskeyOptions.toSignIn(begin(app, Ceremony.Kind.SIGN_IN, null, page), List.of())
                : PasskeyOptions.toSignIn(begin(app, Ceremony.Kind.SECOND_FACTOR, user.id(), page), of(user));
    }

    public Passkey register(App app, User user, @Nullable Name name, PasskeyResponse response, Caller caller) {
        Ceremony ceremony = spend(app, response, Ceremony.Kind.REGISTER, user.id());
        WebAuthn.Registered made = webAuthn.verifyRegistration(ceremony, response);
        Passkey passkey = new Passkey(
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
                .filter(found ->
                        found.rpId().equals(ceremony.rpId()) && (expected == null || expected.equals(found.userId())))
                .orElseThrow(() -> Refusal.because(Problem.INVALID_PASSKEY, "not a passkey of this App, site or user"));
        if (!passkeys.recordUse(passkey, webAuthn.verifyAssertion(ceremony, passkey, response), clock.instant())) {
            throw Refusal.because(Problem.INVALID_PASSKEY, "the signature counter went back");
        }
        return passkey.userId();
    }

    public Passkey rename(User user, PasskeyId id, Name name) {
        return passkeys.rename(user, id, name).orElseThrow(() -> Refusal.notFound("passkey"));
    }

    /** A passkey belongs to the host of the page that made it: this server's, or that of an origin which the App allows. */
    private Ceremony begin(App app, Ceremony.Kind kind, @Nullable UserId user, @Nullable WebOrigin page) {
        WebOrigin origin = requireNonNullElse(page, publicUrl.origin());
        if (!origin.equals(publicUrl.origin())
                && !app.settings().allowedOrigins().contains(origin)) {
            throw Refusal.of(Problem.ORIGIN_NOT_ALLOWED);
        }
        Ceremony ceremony = new Ceremony(
                PasskeyOptions.newChallenge(),
                kind,
                user,
                origin,
                URI.create(origin.value()).getHost());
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
