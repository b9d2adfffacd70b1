package dev.latchkey.controller.pages.account;

import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import jakarta.ws.rs.core.Response;
import java.util.function.Consumer;
import java.util.function.Function;

/** One thing that users do to their account, on a page of its own at /account/{name}. */
record AccountTask(
        String name,
        boolean needsRecentSignIn,
        Function<AccountVisit, Screen> screen,
        Function<AccountVisit, Response> act) {

    static AccountTask removal(String name, boolean needsRecentSignIn, Consumer<AccountVisit> remove) {
        return new AccountTask(name, needsRecentSignIn, visit -> visit.confirm(Form.Look.DANGER), visit -> {
            remove.accept(visit);
            return visit.done();
        });
    }
}
