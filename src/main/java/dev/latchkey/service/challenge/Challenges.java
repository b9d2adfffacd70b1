package dev.latchkey.service.challenge;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.provider.database.ChallengeRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.encryption.DataKeys;
import dev.latchkey.provider.encryption.SealedAs;
import dev.latchkey.provider.tokens.Claims;
import dev.latchkey.provider.tokens.KeyRings;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.limit.Counter;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.mail.Mailer;
import dev.latchkey.service.mail.StrangerMail;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Optional;

/** Mails codes and links, and checks the ones that come back. */
@Singleton
public class Challenges {
    private static final Duration CODE_LIFE = Duration.ofMinutes(10);
    private static final int TRIES_PER_CODE = 5;

    private final ChallengeRepository challenges;
    private final DataKeys dataKeys;
    private final KeyStorage keys;
    private final Mailer mailer;
    private final RateLimits limits;
    private final Transactions transactions;
    private final Clock clock;
    private final StrangerMail strangers;

    Challenges(
            ChallengeRepository challenges,
            DataKeys dataKeys,
            KeyStorage keys,
            Mailer mailer,
            RateLimits limits,
            Transactions transactions,
            Clock clock,
            StrangerMail strangers) {
        this.strangers = strangers;
        this.challenges = challenges;
        this.dataKeys = dataKeys;
        this.keys = keys;
        this.mailer = mailer;
        this.limits = limits;
        this.transactions = transactions;
        this.clock = clock;
    }

    /**
     * Take the {@linkplain Mailer#takeAllowance mail allowance} first. Some mails show neither the code nor the link,
     * but they are made all the same, so that nothing tells the caller which mail was sent.
     */
    public Challenge send(App app, Challenge.Subject subject, MailKind kind, Caller caller) {
        return send(app, subject, kind, "", caller);
    }

    /** The detail is one more phrase for the mail's text. */
    public Challenge send(App app, Challenge.Subject subject, MailKind kind, String detail, Caller caller) {
        Purpose purpose = subject.purpose();
        Instant now = clock.instant();
        Challenge challenge = new Challenge(
                ChallengeId.random(),
                app.id(),
                subject,
                caller.address(),
                caller.device(),
                now,
                now.plus(purpose.linkLife(app.settings())));
        KeyRings rings = keys.of(app);
        Token token = rings.sign(purpose.linkType(), new Claims(challenge.id(), now, challenge.expiresAt()));
        String link = rings.issuer() + LinkPage.of(purpose) + "?token=" + token.value();
        OneTimeCode code = purpose.hasCode() ? OneTimeCode.random() : null;
        Sealed ciphertext = code == null
                ? null
                : dataKeys.of(app.id())
                        .seal(
                                code.value(),
                                SealedAs.CHALLENGE_CODE,
                                challenge.id().value());

        transactions.run(() -> {
            strangers.request(app, subject, kind, caller);
            challenges.insert(challenge, ciphertext, caller.actor().credential());
            mailer.send(
                    app, subject, kind, kind.showsCode() ? code : null, kind.showsLink() ? link : null, detail, caller);
        });
        return challenge;
    }

    /** The open challenge that a link stands for. Looking does not spend it. */
    public Challenge behindLink(App app, Token token, Purpose first, Purpose... others) {
        ChallengeId id = keys.verify(app, token, first.linkType()).get("sub", ChallengeId::new);
        return find(app, id)
                .filter(challenge -> EnumSet.of(first, others).contains(challenge.purpose()))
                .orElseThrow(() -> Refusal.because(Problem.INVALID_TOKEN, "the link was used or replaced"));
    }

    public Optional<Challenge> find(App app, ChallengeId id) {
        return challenges.find(app.id(), id, clock.instant());
    }

    /** Refuses a wrong code. Tries are counted for each code, and for the address across all of its codes. */
    public void checkCode(Challenge challenge, OneTimeCode offered, Caller caller) {
        // Only someone who has passed a first factor can guess at a second, so strangers must not use up those tries.
        TextValue isSecond = () -> Boolean.toString(challenge.purpose() == Purpose.SECOND_FACTOR);
        Counter target = Counter.of(Limit.WRONG_CODES, challenge.appId(), challenge.email(), isSecond);
        if (!limits.guess(challenge.appId(), caller, target, () -> matches(challenge, offered))) {
            throw Refusal.at(Problem.INVALID_CODE, "code", "is wrong or has expired");
        }
    }

    /** Call it in the transaction that acts on the proof. Of several calls at once, all but one are refused. */
    public void spend(Challenge challenge) {
        withdraw(challenge);
        strangers.proven(challenge.appId(), challenge.email());
    }

    /** For one that has not been answered, and that another replaces. */
    public void withdraw(Challenge challenge) {
        if (!challenges.delete(challenge.appId(), challenge.id())) {
            throw Refusal.because(Problem.INVALID_TOKEN, "the challenge was answered meanwhile");
        }
    }

    private boolean matches(Challenge challenge, OneTimeCode offered) {
        return clock.instant().isBefore(challenge.createdAt().plus(CODE_LIFE))
                && challenges
                        .countGuess(challenge.appId(), challenge.id(), TRIES_PER_CODE)
                        .map(ciphertext -> new OneTimeCode(dataKeys.of(challenge.appId())
                                .open(
                                        ciphertext,
                                        SealedAs.CHALLENGE_CODE,
                                        challenge.id().value())))
                        .filter(offered::matches)
                        .isPresent();
    }
}
