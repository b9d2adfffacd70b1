package dev.latchkey.controller.pages.steps;

import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.pages.Browser;
import dev.latchkey.controller.pages.Forms;
import dev.latchkey.controller.pages.Onward;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.secret.Token;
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
                    StepVisit visit = visit(fields);
                    return formOf(visit).act(visit);
                }));
    }

    private Screen screen(Parameters given) {
        StepVisit visit = visit(given);
        return formOf(visit).screen(visit).link(site.backToSignIn(Site.next(given)));
    }

    private StepVisit visit(Parameters given) {
        Caller caller = browser.caller(Site.next(given));
        return new StepVisit(
                site,
                forms,
                onward,
                attempts.find(site.app(), new Token(given.raw(Onward.FLOW)), caller),
                given,
                caller);
    }

    private StepForm formOf(StepVisit visit) {
        return stepForms.stream()
                .filter(form -> form.step() == visit.attempt().step())
                .findFirst()
                .orElseThrow();
    }

    private Response orRestart(Parameters given, Supplier<Response> page) {
        try {
            return page.get();
        } catch (Refusal refusal) {
            return refusal.problem() == Problem.INVALID_TOKEN
                    ? site.goTo(Site.page(Site.SIGN_IN, Site.next(given), "notice", "restart"))
                    : site.show(Screen.error(refusal).link(site.backToSignIn(Site.next(given))));
        }
    }
}
