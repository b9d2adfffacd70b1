package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.LINES;
import static dev.latchkey.controller.dashboard.view.Input.Kind.NUMBER;
import static dev.latchkey.controller.dashboard.view.Input.Kind.SWITCH;
import static dev.latchkey.controller.dashboard.view.Input.Kind.TEXT;

import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.id.RegistrationTokenId;
import dev.latchkey.model.id.ResourceId;
import dev.latchkey.model.oauth.ApiResource;
import dev.latchkey.service.app.AppAdministration;
import dev.latchkey.service.client.ApiResources;
import dev.latchkey.service.client.RegistrationTokens;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;

/** What agents and other programs need of an App: its resources, and the ways to get a client or a key. */
@Singleton
class MachinePages implements Routes.Area {
    private static final String PAGE = "/apps/{app}/machines";
    private static final Inputs SETTINGS = Inputs.of(
            SWITCH.of(
                    "dynamic_registration",
                    "Clients may register themselves",
                    "MCP clients do. Users are still asked for consent."),
            SWITCH.of("client_id_metadata_documents", "Clients may name themselves by a metadata document"),
            SWITCH.of(
                    "api_keys",
                    "Users and organizations may have API keys",
                    "Switching it off stops the keys that exist."),
            LINES.of(
                    "api_key_scopes",
                    "Scopes that API keys may have",
                    "One on each line. With none, users write their own."));
    private static final Inputs RESOURCE = Inputs.of(
            TEXT.of("uri", "URI", "It becomes the audience of tokens, such as https://api.example.com/mcp.")
                    .needed(),
            TEXT.of("name", "Name", "Shown when users are asked for consent."),
            LINES.of("scopes", "Scopes", "One on each line."));
    private static final Inputs ALLOWANCE =
            Inputs.of(NUMBER.of("uses", "Registrations that it allows"), NUMBER.of("seconds", "Life, in seconds"));

    private final AppAdministration apps;
    private final ApiResources resources;
    private final RegistrationTokens tokens;

    MachinePages(AppAdministration apps, ApiResources resources, RegistrationTokens tokens) {
        this.apps = apps;
        this.resources = resources;
        this.tokens = tokens;
    }

    @Override
    public void addTo(Routes routes) {
        routes.form(PAGE, this::show, visit -> {
                    apps.update(
                            visit.app(),
                            visit.changes(SETTINGS).takePatch(AppSettings.class, AppSettings.DEFAULTS),
                            visit.caller());
                    return Result.saved(visit.here());
                })
                .form(
                        PAGE + "/new",
                        visit -> View.of("Add a resource", "", Card.of(visit.editor(RESOURCE, "Add resource"))),
                        visit -> {
                            resources.create(
                                    visit.app(),
                                    visit.read(RESOURCE).take(ApiResource.Details.class, ApiResource.Details.DEFAULTS),
                                    visit.caller());
                            return Result.saved(visit.above());
                        })
                .form(
                        PAGE + "/{resource}",
                        visit -> View.of(
                                        resource(visit).title(),
                                        "",
                                        Card.of(visit.editor(
                                                RESOURCE,
                                                "Save",
                                                resource(visit).details())))
                                .with(Action.danger("Delete", visit.here() + "/delete")),
                        visit -> {
                            resources.update(
                                    visit.app(),
                                    resource(visit).id(),
                                    visit.changes(RESOURCE)
                                            .takePatch(ApiResource.Details.class, ApiResource.Details.DEFAULTS),
                                    visit.caller());
                            return Result.saved(visit.above());
                        })
                .form(
                        PAGE + "/{resource}/delete",
                        visit -> visit.ask(
                                "Delete " + resource(visit).title() + "?",
                                "No more tokens are issued for it.",
                                "Delete the resource"),
                        visit -> {
                            resources.delete(visit.app(), resource(visit).id(), visit.caller());
                            return Result.deleted(visit.at("/machines"));
                        });
        addTokenPages(routes);
    }

    private void addTokenPages(Routes routes) {
        routes.form(PAGE + "/tokens", this::listTokens, this::makeToken)
                .form(
                        PAGE + "/tokens/{token}",
                        visit -> visit.ask(
                                "Revoke " + token(visit).value() + "?",
                                "The clients that it has registered stay.",
                                "Revoke the token"),
                        visit -> {
                            tokens.delete(visit.app(), token(visit), visit.caller());
                            return Result.deleted(visit.above());
                        });
    }

    private Result makeToken(Visit visit) {
        RegistrationTokens.Allowance allowance =
                visit.read(ALLOWANCE).take(RegistrationTokens.Allowance.class, RegistrationTokens.Allowance.DEFAULTS);
        RegistrationTokens.WithSecret made = visit.sudo(
                SensitiveAction.REGISTRATION_TOKEN, () -> tokens.create(visit.app(), allowance, visit.caller()));
        return Result.secret(visit.here(), "Initial access token", made.secret());
    }

    private View show(Visit visit) {
        AppSettings settings = visit.app().settings();
        return View.of(
                "Machines",
                "For command-line tools, AI agents and other programs.",
                Card.of(
                                "Resources",
                                "Your APIs. A token for one is refused by the others.",
                                visit.table(
                                        "cursor",
                                        page -> resources.list(visit.app(), page),
                                        List.of("Resource", "Scopes"),
                                        resource -> List.of(
                                                Cell.link(
                                                                resource.details()
                                                                        .uri()
                                                                        .value(),
                                                                visit.at("/machines", resource.id()))
                                                        .over(Cell.of(resource.details()
                                                                        .name())
                                                                .text()),
                                                Cell.of(resource.details().scopes())),
                                        "Add your API or MCP server, so that clients can ask for tokens that are meant for it alone."))
                        .with(Action.primary("Add a resource", visit.here() + "/new")),
                Card.of(
                                "Ways in",
                                "",
                                visit.editor(
                                        SETTINGS,
                                        "Save",
                                        settings,
                                        Map.of("client_id_metadata_documents", settings.takesMetadataDocuments())))
                        .with(Action.of("Initial access tokens", visit.here() + "/tokens")));
    }

    private View listTokens(Visit visit) {
        return View.of(
                "Initial access tokens",
                "With one, a client can register itself although the App is not open to all.",
                Card.of(visit.table(
                        "cursor",
                        page -> tokens.list(visit.app(), page),
                        List.of("Token", "Uses left", "Expires", "Action"),
                        token -> List.of(
                                Cell.code(token.id().value()),
                                Cell.of(Integer.toString(token.usesLeft())),
                                Cell.time(token.expiresAt()),
                                Cell.action("Revoke", visit.at("/machines/tokens", token.id()))),
                        "Make one below, and hand it to the client's developer.")),
                Card.of(
                        "Make a token",
                        "",
                        visit.editor(ALLOWANCE, "Make token", RegistrationTokens.Allowance.DEFAULTS)));
    }

    private ApiResource resource(Visit visit) {
        return resources.get(visit.app(), visit.id("resource", ResourceId::new));
    }

    private RegistrationTokenId token(Visit visit) {
        return tokens.require(visit.app(), visit.id("token", RegistrationTokenId::new));
    }
}
