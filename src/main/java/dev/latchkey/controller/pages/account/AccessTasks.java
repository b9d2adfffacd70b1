package dev.latchkey.controller.pages.account;

import dev.latchkey.controller.pages.Browser;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.service.factor.OwnFactors;
import dev.latchkey.service.oauth.Consents;
import dev.latchkey.service.session.KeptSession;
import dev.latchkey.service.session.Sessions;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** Taking access away from devices and clients, which never needs a recent sign-in. */
@Singleton
class AccessTasks {
    @Produces
    AccountTask endSession(Sessions sessions) {
        return AccountTask.removal(
                "session", false, visit -> sessions.revoke(visit.user(), visit.target(SessionId::new), visit.caller()));
    }

    @Produces
    AccountTask endOtherSessions(KeptSession kept, Browser browser) {
        return AccountTask.removal("sessions", false, visit -> {
            kept.endOthers(visit.holder(), visit.caller());
            browser.hold(visit.holder());
        });
    }

    @Produces
    AccountTask forgetTrust(OwnFactors factors) {
        return AccountTask.removal("trust", false, visit -> factors.forgetTrustedDevices(visit.user()));
    }

    @Produces
    AccountTask withdrawConsent(Consents consents) {
        return AccountTask.removal(
                "consent", false, visit -> consents.revoke(visit.user(), visit.target(ClientId::new), visit.caller()));
    }
}
