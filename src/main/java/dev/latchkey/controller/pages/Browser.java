package dev.latchkey.controller.pages;

import dev.latchkey.controller.http.Call;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.signin.Device;
import dev.latchkey.service.session.BrowserSessions;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The browser at a hosted page: who is signed in to it, and which device it is. */
@Singleton
public class Browser {
    private static final String SESSION_COOKIE = Call.SESSION_COOKIE;
    private static final String DEVICE_COOKIE = "latchkey_device";
    private static final String TRUST_COOKIE = "latchkey_trust";
    /** The longest that browsers allow. */
    private static final Duration DEVICE_LIFE = Duration.ofDays(400);

    private final Call call;
    private final Cookies cookies;
    private final BrowserSessions sessions;

    Browser(Call call, Cookies cookies, BrowserSessions sessions) {
        this.call = call;
        this.cookies = cookies;
        this.sessions = sessions;
    }

    public Optional<SignedIn> signedIn() {
        return cookies.read(SESSION_COOKIE).flatMap(cookie -> sessions.find(call.app(), cookie));
    }

    boolean hasSignedInSince(Instant time) {
        return signedIn()
                .filter(holder -> !holder.session().authenticatedAt().isBefore(time))
                .isPresent();
    }

    public Caller caller(@Nullable Destination next) {
        return call.caller()
                .on(new Device(
                        device().digest(),
                        cookies.read(SESSION_COOKIE).map(Secret::digest).orElse(null),
                        cookies.read(TRUST_COOKIE).map(Secret::digest).orElse(null),
                        next));
    }

    public void forgetSession() {
        cookies.clear(SESSION_COOKIE);
    }

    /** Gives the browser a new cookie for the session. */
    public void hold(SignedIn holder) {
        Secret cookie = sessions.attach(holder, cookies.read(SESSION_COOKIE).orElse(null), call.caller());
        cookies.write(
                SESSION_COOKIE,
                cookie,
                Duration.ofSeconds(holder.app().settings().sessionSeconds()));
    }

    void activate(SignedIn holder, OrganizationId organization) {
        sessions.activate(holder, organization);
    }

    void trust(Secret deviceToken) {
        cookies.write(
                TRUST_COOKIE,
                deviceToken,
                Duration.ofDays(call.app().settings().secondFactors().trustDeviceDays()));
    }

    /** Only a page of this App, shown in this browser, can know it. */
    public Digest csrfToken() {
        return Digest.of("csrf " + device().value());
    }

    private Secret device() {
        return cookies.read(DEVICE_COOKIE).orElseGet(() -> {
            Secret device = Secret.generate("");
            cookies.write(DEVICE_COOKIE, device, DEVICE_LIFE);
            return device;
        });
    }
}
