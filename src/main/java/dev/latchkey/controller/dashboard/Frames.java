package dev.latchkey.controller.dashboard;

import dev.latchkey.controller.dashboard.view.Frame;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.controller.html.Brand;
import dev.latchkey.controller.html.Screens;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.text.WireName;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Locale;

/** Renders a page inside the menu of its App or Account. */
@Singleton
class Frames {
    private record Place(String heading, String label, String page) {}

    private static final List<Place> OF_AN_ACCOUNT = List.of(
            new Place("", "Apps", ""),
            new Place("", "Credentials", "/credentials"),
            new Place("", "Account", "/account"));
    private static final List<Place> OF_AN_APP = List.of(
            new Place("", "Overview", ""),
            new Place("", "Quickstart", "/quickstart"),
            new Place("People", "Users", "/users"),
            new Place("", "Organizations", "/organizations"),
            new Place("", "Migration", "/migration"),
            new Place("Configure", "Sign-in", "/sign-in"),
            new Place("", "Providers", "/providers"),
            new Place("", "Branding", "/branding"),
            new Place("", "Settings", "/settings"),
            new Place("Developers", "Clients", "/clients"),
            new Place("", "Machines", "/machines"),
            new Place("", "Webhooks", "/webhooks"),
            new Place("", "Signing keys", "/keys"),
            new Place("", "Events", "/events"));

    private final Screens screens;

    Frames(Screens screens) {
        this.screens = screens;
    }

    @CheckedTemplate(basePath = "dashboard")
    static final class Templates {
        private Templates() {}

        static native TemplateInstance page(View view, Frame frame, Brand brand);
    }

    Response render(Visit visit, View view, String address) {
        Refusal refusal = visit.refusal();
        boolean explained = view.editors()
                .flatMap(editor -> editor.controls().stream())
                .anyMatch(control -> !control.error().isEmpty());
        Frame frame = new Frame(
                visit.visitor().home(),
                address,
                visit.manager().requireOwner().user().email().value(),
                visit.opened() != null,
                menu(visit),
                WireName.find(Result.Notice.class, visit.given().raw("notice"))
                        .map(Result.Notice::text)
                        .orElse(""),
                refusal == null || explained ? "" : refusal.detail());
        return screens.page(
                        refusal == null ? 200 : refusal.problem().status(),
                        visit.opened(),
                        brand -> Templates.page(view, frame, brand))
                .toResponse();
    }

    private static List<Frame.Item> menu(Visit visit) {
        return (visit.opened() == null ? OF_AN_ACCOUNT : OF_AN_APP)
                .stream()
                        .map(place -> {
                            String href = visit.at(place.page());
                            return new Frame.Item(
                                    place.heading(),
                                    place.label(),
                                    place.label().toLowerCase(Locale.ROOT).replace(' ', '-'),
                                    href,
                                    visit.here().equals(href)
                                            || (!place.page().isEmpty()
                                                    && visit.here().startsWith(href + "/")));
                        })
                        .toList();
    }
}
