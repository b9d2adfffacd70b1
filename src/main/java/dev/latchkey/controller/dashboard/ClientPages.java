package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.CHOICE;
import static dev.latchkey.controller.dashboard.view.Input.Kind.CHOICES;
import static dev.latchkey.controller.dashboard.view.Input.Kind.JSON;
import static dev.latchkey.controller.dashboard.view.Input.Kind.LINES;
import static dev.latchkey.controller.dashboard.view.Input.Kind.NUMBER;
import static dev.latchkey.controller.dashboard.view.Input.Kind.SWITCH;
import static dev.latchkey.controller.dashboard.view.Input.Kind.TEXT;
import static java.util.stream.Collectors.joining;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.Facts;
import dev.latchkey.controller.dashboard.view.Input;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ClientAuthMethod;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.service.client.ClientAdministration;
import dev.latchkey.service.client.ClientRegistry;
import jakarta.inject.Singleton;
import java.util.List;

@Singleton
class ClientPages implements Routes.Area {
    private static final String LIST = "/apps/{app}/clients";
    private static final Inputs SETTINGS = Inputs.of(
            TEXT.of("client_name", "Name"),
            CHOICE.of(
                            "token_endpoint_auth_method",
                            "Authentication",
                            "Choose none for an app that runs in a browser or on a device. That cannot change later.")
                    .among(ClientAuthMethod.values()),
            SWITCH.of("first_party", "It is one of your own", "Users are not asked for consent."),
            LINES.of("redirect_uris", "Redirect URIs", "One on each line. They are matched exactly."),
            LINES.of("post_logout_redirect_uris", "Redirect URIs after signing out"),
            Input.heading("What it may do"),
            CHOICES.of("grant_types", "Grants").among(GrantType.values()),
            TEXT.of("scope", "Scopes", "Separated by spaces."),
            SWITCH.of("require_pkce", "Require PKCE"),
            SWITCH.of("require_pushed_authorization_requests", "Require pushed authorization requests"),
            SWITCH.of("dpop_bound_access_tokens", "Require DPoP"),
            Input.heading("Keys for private_key_jwt"),
            JSON.of("jwks", "Public keys", "A JWK Set."),
            TEXT.of("jwks_uri", "Or the address of such a set"),
            Input.heading("Tokens"),
            CHOICE.of("id_token_signed_response_alg", "Algorithm of ID tokens").among(SigningAlgorithm.values()),
            SWITCH.of("id_token_user_claims", "Put the profile in ID tokens"),
            NUMBER.of("access_token_seconds", "Life of access tokens, in seconds", "Empty follows the App."),
            NUMBER.of("refresh_token_seconds", "Life of refresh tokens, in seconds"),
            TEXT.of("backchannel_logout_uri", "Back-channel logout URI"));

    private static final Inputs APPROVAL = Inputs.of(SWITCH.of(
            "approved",
            "Approve it for machine tokens",
            "It can then get tokens in its own name, with the scopes above."));

    private final ClientAdministration clients;
    private final PublicUrl publicUrl;

    ClientPages(ClientAdministration clients, PublicUrl publicUrl) {
        this.clients = clients;
        this.publicUrl = publicUrl;
    }

    @Override
    public void addTo(Routes routes) {
        routes.page(LIST, this::list)
                .sudoForm(
                        LIST + "/new",
                        visit -> View.of(
                                "Register a client",
                                "",
                                Card.of(visit.editor(SETTINGS, "Register client", ClientSettings.DEFAULTS))),
                        this::create)
                .form(LIST + "/{client}", this::show, this::save)
                .sudoForm(
                        LIST + "/{client}/secret",
                        visit -> visit.ask(
                                "Replace the secret of " + client(visit).displayName() + "?",
                                "You get a new secret.",
                                "Replace the secret",
                                Overlap.INPUT),
                        visit -> reveal(
                                visit,
                                visit.sudo(
                                        SensitiveAction.CLIENT_SECRET,
                                        () -> clients.rotateSecret(
                                                visit.app(), client(visit).id(), Overlap.in(visit), visit.caller()))))
                .form(
                        LIST + "/{client}/delete",
                        visit -> visit.ask(
                                "Delete " + client(visit).displayName() + "?",
                                "Its tokens stop working, and nobody can sign in through it.",
                                "Delete the client"),
                        visit -> {
                            clients.delete(visit.app(), client(visit).id(), visit.caller());
                            return Result.deleted(visit.at("/clients"));
                        });
    }

    private Result create(Visit visit) {
        ClientSettings settings = visit.read(SETTINGS).take(ClientSettings.class, ClientSettings.DEFAULTS);
        return reveal(
                visit,
                visit.sudo(
                        SensitiveAction.ofNew(settings), () -> clients.create(visit.app(), settings, visit.caller())));
    }

    private Result save(Visit visit) {
        Client client = client(visit);
        Patch<ClientSettings> patch = visit.changes(client.isSelfDescribed() ? APPROVAL : SETTINGS)
                .takePatch(ClientSettings.class, ClientSettings.DEFAULTS);
        visit.sudo(
                SensitiveAction.ofChange(client.settings(), patch.applyTo(client.settings())),
                () -> clients.update(visit.app(), client.id(), patch, visit.caller()));
        return Result.saved(visit.here());
    }

    private View list(Visit visit) {
        return View.of(
                        "Clients",
                        "The sites, apps and machines that get tokens from this App.",
                        Card.of(visit.table(
                                "cursor",
                                page -> clients.list(visit.app(), page),
                                List.of("Client", "Kind", "Created"),
                                client -> List.of(
                                        Cell.link(client.displayName(), visit.at("/clients", client.id()))
                                                .over(client.id().value()),
                                        Cell.of((client.settings().isPublic() ? "Public, " : "Confidential, ")
                                                + (client.settings().firstParty()
                                                        ? "your own"
                                                        : client.isSelfDescribed()
                                                                ? "registered itself"
                                                                : "third party")),
                                        Cell.time(client.createdAt())),
                                "Register one for each site, app or machine that signs in.")))
                .with(Action.primary("Register a client", visit.here() + "/new"));
    }

    private View show(Visit visit) {
        Client client = client(visit);
        ClientSettings settings = client.settings();
        Facts facts = Facts.of("Issuer", Cell.code(publicUrl.issuer(client.appId())))
                .and("Client id", Cell.code(client.id().value()));
        if (client.isSelfDescribed()) {
            facts.and("Redirect URIs", Cell.of(settings.redirectUris()))
                    .and(
                            "Grants",
                            Cell.of(settings.grantTypes().stream()
                                    .map(GrantType::wireName)
                                    .collect(joining(", "))))
                    .and("Scopes", Cell.of(settings.scope()));
        }
        View view = View.of(
                        client.displayName(),
                        client.isSelfDescribed()
                                ? "This client registered itself, so nobody has vouched for its name."
                                : "",
                        Card.of(facts),
                        Card.of(visit.editor(client.isSelfDescribed() ? APPROVAL : SETTINGS, "Save", settings)))
                .with(Action.danger("Delete", visit.here() + "/delete"));
        return settings.usesSecret() ? view.with(Action.of("Replace the secret", visit.here() + "/secret")) : view;
    }

    private static Result reveal(Visit visit, ClientRegistry.WithSecret made) {
        String page = visit.at("/clients", made.client().id());
        return made.client().secrets().isEmpty()
                ? Result.saved(page)
                : Result.secret(page, "Client secret", made.secret());
    }

    private Client client(Visit visit) {
        return clients.get(visit.app(), visit.id("client", ClientId::new));
    }
}
