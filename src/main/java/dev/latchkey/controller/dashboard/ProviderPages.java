package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.CHOICE;
import static dev.latchkey.controller.dashboard.view.Input.Kind.PASSWORD;
import static dev.latchkey.controller.dashboard.view.Input.Kind.SWITCH;
import static dev.latchkey.controller.dashboard.view.Input.Kind.TEXT;

import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.Input;
import dev.latchkey.controller.dashboard.view.Snippet;
import dev.latchkey.controller.dashboard.view.Table;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.social.Connection;
import dev.latchkey.model.social.ConnectionSettings;
import dev.latchkey.model.social.ProviderName;
import dev.latchkey.model.social.Vendor;
import dev.latchkey.service.connection.Connections;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

@Singleton
class ProviderPages implements Routes.Area {
    private static final String LIST = "/apps/{app}/providers";
    private static final String KEPT = "Once it is set, leave it empty to keep it.";

    private final Connections connections;

    ProviderPages(Connections connections) {
        this.connections = connections;
    }

    @Override
    public void addTo(Routes routes) {
        routes.form(
                        LIST,
                        this::list,
                        visit -> new Result.Redirect(
                                visit.at("/providers", visit.given().required("name", ProviderName::new)),
                                Result.Notice.NONE))
                .form(LIST + "/{provider}", this::show, this::save)
                .form(
                        LIST + "/{provider}/delete",
                        visit -> visit.ask(
                                "Remove "
                                        + connections
                                                .get(visit.app(), name(visit))
                                                .title() + "?",
                                "Users who have no other way in can no longer sign in.",
                                "Remove the provider"),
                        visit -> {
                            connections.delete(visit.app(), name(visit), visit.caller());
                            return Result.deleted(visit.at("/providers"));
                        });
    }

    private View list(Visit visit) {
        List<Connection> known = connections.all(visit.app());
        List<ProviderName> names = Stream.concat(
                        Arrays.stream(Vendor.values()).map(vendor -> new ProviderName(vendor.wireName())),
                        known.stream().map(Connection::name))
                .distinct()
                .toList();
        return View.of(
                "Providers",
                "Let people sign in with an account that they already have.",
                Card.of(Table.of(
                        names,
                        List.of("Provider", "Status", "Action"),
                        name -> {
                            Optional<Connection> connection = find(known, name);
                            return List.of(
                                    Cell.of(connection.orElse(blank(name)).title()),
                                    connection
                                            .map(found -> Cell.onOrOff(
                                                    found.settings().enabled()))
                                            .orElse(Cell.badge("Not set up", Cell.Tone.NEUTRAL)),
                                    Cell.action(
                                            connection.isPresent() ? "Change" : "Set up",
                                            visit.at("/providers", name)));
                        },
                        "")),
                Card.of(
                        "Another provider",
                        "Any that speaks OpenID Connect, such as Okta or GitLab.",
                        visit.editor(
                                Inputs.of(TEXT.of("name", "Short name", "It becomes part of the redirect URI.")
                                        .needed()),
                                "Continue")));
    }

    private View show(Visit visit) {
        ProviderName name = name(visit);
        Optional<Connection> connection = find(connections.all(visit.app()), name);
        View view = View.of(
                connection.orElse(blank(name)).title(),
                "",
                Card.of(
                        "1. Register an app at the provider",
                        "Its console asks for this address.",
                        new Snippet("Redirect URI", connections.redirectUri(visit.app(), name))),
                Card.of(
                        "2. Enter what it gives you",
                        "",
                        visit.editor(
                                inputsOf(name),
                                "Save",
                                connection
                                        .<Object>map(found -> found.settings().linkingByEmail(found.linksByEmail()))
                                        .orElse(Map.of("enabled", true, "link_by_email", true)))));
        return connection.isEmpty() ? view : view.with(Action.danger("Remove", visit.here() + "/delete"));
    }

    private Result save(Visit visit) {
        ProviderName name = name(visit);
        Secret key = visit.given().optional("private_key", Secret::new);
        Secret secret = key != null ? key : visit.given().optional("client_secret", Secret::new);
        Connection connection = new Connection(
                name, visit.read(inputsOf(name)).take(ConnectionSettings.class, ConnectionSettings.DEFAULTS));
        visit.sudo(
                SensitiveAction.PROVIDER.when(connections.widensTrust(visit.manager(), visit.app(), connection)),
                () -> connections.put(visit.manager(), visit.app(), connection, secret, visit.caller()));
        return Result.saved(visit.above());
    }

    private static Inputs inputsOf(ProviderName name) {
        Inputs common = Inputs.of(TEXT.of("client_id", "Client id").needed());
        Inputs usual = common.and(PASSWORD.of("client_secret", "Client secret", KEPT));
        return name.vendor()
                .map(vendor -> switch (vendor) {
                    case APPLE ->
                        common.and(
                                TEXT.of("team_id", "Team id").needed(),
                                TEXT.of("key_id", "Key id").needed(),
                                PASSWORD.of("private_key", "Private key", "The text of the .p8 file. " + KEPT));
                    case MICROSOFT ->
                        usual.and(TEXT.of("tenant", "Tenant", "common, organizations, consumers or a tenant's id."));
                    case FACEBOOK -> usual.and(TEXT.of("api_version", "Version of the Graph API"));
                    default -> usual;
                })
                .orElse(usual.and(TEXT.of("issuer", "Issuer").needed()))
                .and(
                        TEXT.of("display_name", "Name on the button"),
                        SWITCH.of("enabled", "Offer it on the sign-in page"))
                .and(name.vendor().isPresent() ? new Input[0] : protocolInputs());
    }

    private static Input[] protocolInputs() {
        Input.Option automatic = new Input.Option("", "Automatic");
        return new Input[] {
            SWITCH.of(
                    "link_by_email",
                    "Trust the e-mail addresses that it has verified",
                    "Whoever runs the provider can then sign in as any of your users. Otherwise people confirm their address with a code, once."),
            Input.heading("If sign-in fails"),
            CHOICE.of(
                            "token_endpoint_auth_method",
                            "Send the client secret",
                            "Automatic tries each way that the provider offers.")
                    .among(Stream.of(
                            automatic,
                            new Input.Option("client_secret_basic", "By HTTP Basic"),
                            new Input.Option("client_secret_post", "In the form"))),
            CHOICE.of("pkce", "PKCE", "Automatic uses it unless the provider rules it out.")
                    .among(Stream.of(automatic, new Input.Option("on", "On"), new Input.Option("off", "Off"))),
            CHOICE.of(
                            "nonce",
                            "Nonce in the ID token",
                            "Keep this or PKCE if you can. Either stops a stolen code from being used.")
                    .among(Stream.of(
                            automatic,
                            new Input.Option("required", "Required"),
                            new Input.Option("optional", "Optional")))
        };
    }

    private static Optional<Connection> find(List<Connection> known, ProviderName name) {
        return known.stream()
                .filter(connection -> connection.name().equals(name))
                .findFirst();
    }

    private static Connection blank(ProviderName name) {
        return new Connection(name, ConnectionSettings.DEFAULTS);
    }

    private static ProviderName name(Visit visit) {
        return visit.id("provider", ProviderName::new);
    }
}
