package dev.latchkey.controller.dashboard;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.SuspensionGuard;
import dev.latchkey.controller.pages.Browser;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.service.account.ManagerAuthentication;
import dev.latchkey.service.account.SudoMode;
import jakarta.inject.Singleton;
import jakarta.validation.Validator;
import java.util.Optional;

/** Finds the Account's owner behind a request to the dashboard. */
@Singleton
class Visitors {
    private final Browser browser;
    private final Call call;
    private final ManagerAuthentication managers;
    private final PublicUrl publicUrl;
    private final Validator validator;
    private final SudoMode sudo;
    private final SuspensionGuard suspension;

    Visitors(
            Browser browser,
            Call call,
            ManagerAuthentication managers,
            PublicUrl publicUrl,
            Validator validator,
            SudoMode sudo,
            SuspensionGuard suspension) {
        this.suspension = suspension;
        this.browser = browser;
        this.call = call;
        this.managers = managers;
        this.publicUrl = publicUrl;
        this.validator = validator;
        this.sudo = sudo;
    }

    Optional<Visit.Visitor> current() {
        Optional<SignedIn> owner = browser.signedIn();
        if (owner.isEmpty()) {
            call.admission().changesNothing();
        }
        return owner.map(holder -> managers.authenticate(holder, call.admission()))
                .map(manager -> suspension.admit(call.http(), manager))
                .map(manager -> new Visit.Visitor(
                        manager,
                        call.caller().as(manager.actor()),
                        publicUrl.path() + Destination.DASHBOARD,
                        browser.csrfToken(),
                        validator,
                        sudo));
    }
}
