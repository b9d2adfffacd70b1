package dev.latchkey.service.signin;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.text.Times;
import dev.latchkey.model.text.UserAgents;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.DeviceRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.mail.Mailer;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The devices that users sign in on: which are new, and which may skip the second factor. */
@Singleton
class Devices {
    private static final Duration MEMORY = Duration.ofDays(400);
    private static final Pattern VERSION = Pattern.compile("/[0-9][0-9.]*|[0-9]+[._][0-9._]+");

    private final DeviceRepository devices;
    private final Mailer mailer;
    private final Clock clock;
    private final UserRepository users;
    private final Transactions transactions;

    Devices(DeviceRepository devices, Mailer mailer, Clock clock, UserRepository users, Transactions transactions) {
        this.devices = devices;
        this.mailer = mailer;
        this.clock = clock;
        this.users = users;
        this.transactions = transactions;
    }

    /** Mails the user about a device that they have not used before, unless this is their first sign-in. */
    void noteSignIn(App app, User user, Caller caller) {
        Instant now = clock.instant();
        boolean isNew = devices.remember(
                user,
                Objects.requireNonNullElseGet(caller.deviceId(), () -> fingerprint(caller)),
                false,
                now.plus(MEMORY));
        if (isNew && user.lastSignInAt() != null && app.settings().newDeviceMail()) {
            String address = caller.address() == null ? "" : caller.address().value();
            mailer.notify(
                    app,
                    user,
                    MailKind.NEW_DEVICE,
                    Texts.of(
                            "mail.new_device.detail",
                            UserAgents.describe(caller.userAgent()),
                            address,
                            Times.show(now)));
        }
    }

    /** The user of this identifier, if they have signed in before in the caller's browser. */
    Optional<UserId> regularOf(App app, Identifier identifier, Caller caller) {
        return Optional.ofNullable(caller.deviceId())
                .flatMap(device -> devices.findUser(app.id(), identifier, device, clock.instant()));
    }

    boolean isTrusted(App app, User user, Caller caller) {
        Digest token = caller.device() == null ? null : caller.device().trust();
        return token != null && devices.isTrusted(user, token, clock.instant(), trustEnd(app));
    }

    /** Null if the App trusts no device, or if the factor that the user has just passed was replaced meanwhile. */
    @Nullable Secret trust(App app, User user) {
        if (app.settings().secondFactors().trustDeviceDays() == 0) {
            return null;
        }
        Secret token = Secret.generate("lkd_");
        boolean trusted = transactions.get(() -> users.lock(app.id(), user.id())
                .filter(now -> now.credentialsVersion() == user.credentialsVersion())
                .map(now -> devices.remember(now, token.digest(), true, trustEnd(app)))
                .isPresent());
        return trusted ? token : null;
    }

    private Instant trustEnd(App app) {
        return clock.instant()
                .plus(Duration.ofDays(app.settings().secondFactors().trustDeviceDays()));
    }

    /** A caller of the API has no cookie, so it is known by its software, whatever the version, and its network. */
    private static Digest fingerprint(Caller caller) {
        String network =
                caller.address() == null ? "" : caller.address().value().replaceFirst("^([^.:]*[.:][^.:]*).*", "$1");
        return Digest.of("device "
                + VERSION.matcher(requireNonNullElse(caller.userAgent(), "")).replaceAll("") + " " + network);
    }
}
