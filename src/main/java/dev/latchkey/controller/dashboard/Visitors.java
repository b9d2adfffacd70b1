package dev.latchkey.controller.dashboard;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.pages.Browser;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.service.account.ManagerAuthentication;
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

    Visitors(Browser browser, Call call, ManagerAuthentication managers, PublicUrl publicUrl, Validator validator) {
        this.browser = browser;
        this.call = call;
        this.managers = managers;
        this.publicUrl = publicUrl;
        this.validator = validator;
    }

    Optional<Visit.Visitor> current() {
        return browser.signedIn()
                .map(managers::authenticate)
                .map(manager -> new Visit.Visitor(
                        manager,
                        call.caller().as(manager.actor()),
                        publicUrl.path() + Destination.DASHBOARD,
                        browser.csrfToken(),
                        validator));
    }
}
