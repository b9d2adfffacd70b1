package dev.latchkey.controller.pages.oauth;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.pages.Browser;
import dev.latchkey.controller.pages.Forms;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.authorization.DeviceCode;
import dev.latchkey.model.oauth.UserCode;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.service.oauth.DeviceApproval;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import java.util.function.Function;

/** RFC 8628 section 3.3. Every device is asked about, the tenant's own too, since someone else may have sent its code. */
@Path("/apps/{app}" + LinkPage.DEVICE)
public class DevicePage {
    private static final String CODE = "user_code";

    private final Site site;
    private final Browser browser;
    private final Forms forms;
    private final DeviceApproval approval;

    public DevicePage(Site site, Browser browser, Forms forms, DeviceApproval approval) {
        this.site = site;
        this.browser = browser;
        this.forms = forms;
        this.approval = approval;
    }

    @GET
    public Response show() {
        Parameters query = site.query();
        return whenSignedIn(
                query,
                holder -> site.show(
                        query.has("done")
                                ? Screen.of(query.raw("done").equals("allow") ? "device_allowed" : "device_denied")
                                : askForCode(query)));
    }

    @POST
    public Response submit(byte[] body) {
        return forms.submit(
                body,
                this::askForCode,
                fields -> whenSignedIn(fields, holder -> {
                    UserCode code = fields.required(CODE, UserCode::new);
                    String action = fields.raw(Form.ACTION);
                    // Someone else may have signed in, in another tab, since the question was shown.
                    if (!fields.raw("user").equals(holder.user().id().value())) {
                        return site.show(askToAllow(holder, code));
                    }
                    approval.answer(holder, code, action.equals("allow"), browser.caller(null));
                    return site.goTo(
                            Site.page(LinkPage.DEVICE, null, "done", action.equals("allow") ? "allow" : "deny"));
                }));
    }

    private Screen askForCode(Parameters given) {
        return Screen.of("device", site.app().name())
                .form(forms.to(LinkPage.DEVICE)
                        .field(Field.of(CODE, "text", "off").filled(given.raw(CODE)))
                        .submit("continue"));
    }

    private Screen askToAllow(SignedIn holder, UserCode code) {
        DeviceApproval.Waiting waiting = approval.find(holder, code, browser.caller(null));
        DeviceCode.Request request = waiting.code().request();
        Screen screen = Screen.of(
                        "consent",
                        site.app().name(),
                        waiting.client().displayName(),
                        holder.user().email().value())
                .warning(Texts.of("consent.device", code.value()))
                .form(forms.to(LinkPage.DEVICE)
                        .hidden(CODE, code.value())
                        .hidden("user", holder.user().id().value())
                        .submit("allow")
                        .button("deny", Form.Look.SECONDARY));
        Optional.ofNullable(request.address())
                .ifPresent(address -> screen.footnote(Texts.of("consent.device_address", address.value())));
        return ConsentDetails.addTo(screen, site.app(), waiting.client(), request.scopes(), waiting.audience());
    }

    private Response whenSignedIn(Parameters given, Function<SignedIn, Response> page) {
        return browser.signedIn()
                .map(page)
                .orElseGet(() -> site.goTo(Site.page(
                        Site.SIGN_IN,
                        new Destination(
                                Site.page(LinkPage.DEVICE, null, CODE, TypedText.printable(given.raw(CODE), 64))))));
    }
}
