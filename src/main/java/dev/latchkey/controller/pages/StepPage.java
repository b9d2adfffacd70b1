package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Attempt;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.service.signin.Attempts;
import jakarta.enterprise.inject.Instance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.function.Supplier;

/** Shows whichever step a sign-in waits at. An attempt that has run out starts again, headed for the same destination. */
@Path("/apps/{app}" + Site.STEP)
public class StepPage {
    static final String RESEND = "resend";

    private final Site site;
    private final Browser browser;
    private final Forms forms;
    private final Onward onward;
    private final Attempts attempts;
    private final Instance<StepForm> stepForms;

    StepPage(Site site, Browser browser, Forms forms, Onward onward, Attempts attempts, Instance<StepForm> stepForms) {
        this.site = site;
        this.browser = browser;
        this.forms = forms;
        this.onward = onward;
        this.attempts = attempts;
        this.stepForms = stepForms;
    }

    @GET
    public Response show() {
        Parameters query = site.query();
        return orRestart(query, () -> site.show(screen(query).notice(query.raw("notice"))));
    }

    @POST
    public Response submit(byte[] body) {
        return orRestart(
                Parameters.ofForm(site.http(), body),
                () -> forms.submit(body, this::screen, fields -> {
                    Destination next = Site.next(fields);
                    Outcome outcome = formOf(attempt(fields))
                            .act(site.app(), new Token(fields.raw(Onward.FLOW)), fields, browser.caller(next));
                    return onward.after(outcome, next, fields.raw(Form.ACTION).equals(RESEND) ? "resent" : "");
                }));
    }

    private Screen screen(Parameters given) {
        Attempt attempt = attempt(given);
        Destination next = Site.next(given);
        return formOf(attempt)
                .screen(
                        site.app(),
                        attempt,
                        () -> forms.to(Site.STEP, next).hidden(Onward.FLOW, given.raw(Onward.FLOW)),
                        given)
                .link(site.backToSignIn(next));
    }

    private Attempt attempt(Parameters given) {
        return attempts.find(site.app(), new Token(given.raw(Onward.FLOW)), browser.caller(null));
    }

    private StepForm formOf(Attempt attempt) {
        return stepForms.stream()
                .filter(form -> form.step() == attempt.step())
                .findFirst()
                .orElseThrow();
    }

    private Response orRestart(Parameters given, Supplier<Response> page) {
        try {
            return page.get();
        } catch (Refusal refusal) {
            if (refusal.problem() != Problem.INVALID_TOKEN) {
                throw refusal;
            }
            return site.goTo(Site.page(Site.SIGN_IN, Site.next(given), "notice", "restart"));
        }
    }
}
