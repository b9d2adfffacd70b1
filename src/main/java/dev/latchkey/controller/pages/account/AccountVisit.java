package dev.latchkey.controller.pages.account;

import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.pages.FactorScreens;
import dev.latchkey.controller.pages.Forms;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.factor.RecoveryCode;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.user.User;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.function.Function;

/** One request of a signed-in user to the page of a task. */
record AccountVisit(Site site, Forms forms, String task, SignedIn holder, Parameters given, Caller caller) {
    /** The passkey, identity, session or whatever else the task is about. */
    static final String TARGET = "target";

    App app() {
        return holder.app();
    }

    User user() {
        return holder.user();
    }

    <T> T target(Function<String, T> type) {
        return given.required(TARGET, type);
    }

    Form form() {
        return forms.to(Site.ACCOUNT + "/" + task).hidden(TARGET, given.has(TARGET) ? given.raw(TARGET) : null);
    }

    /** The page of a task that only asks whether to go ahead. */
    Screen confirm(Form.Look look) {
        return Screen.of("account_" + task, app().name()).form(form().button("account_" + task, look));
    }

    Response done() {
        return site.goTo(Site.page(Site.ACCOUNT, null, "notice", "saved"));
    }

    Response show(List<RecoveryCode> codes) {
        return site.show(FactorScreens.recoveryCodes(codes, site.path(Site.ACCOUNT)));
    }
}
