package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.CHOICES;
import static dev.latchkey.controller.dashboard.view.Input.Kind.JSON;
import static dev.latchkey.controller.dashboard.view.Input.Kind.SWITCH;
import static dev.latchkey.controller.dashboard.view.Input.Kind.TEXT;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.Facts;
import dev.latchkey.controller.dashboard.view.Input;
import dev.latchkey.controller.dashboard.view.Snippet;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.account.Account;
import dev.latchkey.model.account.Credential;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.CredentialId;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.text.Name;
import dev.latchkey.service.account.Accounts;
import dev.latchkey.service.account.Credentials;
import dev.latchkey.service.account.SudoMode;
import dev.latchkey.service.app.AppAdministration;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;

/** The Account itself, and its credentials for the management API. */
@Singleton
class AccountPages implements Routes.Area {
    private static final Inputs NAME = Inputs.of(TEXT.of("name", "Name").needed());

    private static final Inputs PROFILE = NAME.and(
            SWITCH.of(
                    "require_recent_sign_in",
                    "Require a recent sign-in in the API too",
                    "Your own token then creates credentials and reads secrets only within 10 minutes of signing in, as on this dashboard. Scripts that use credentials are not affected."));
    private static final Inputs KEYS = Inputs.of(
            JSON.of("jwks", "Public keys instead of a secret", "A JWK Set, for private_key_jwt."),
            TEXT.of("jwks_uri", "Or the address of such a set"));

    private final Accounts accounts;
    private final Credentials credentials;
    private final AppAdministration apps;
    private final EventPages events;
    private final PublicUrl publicUrl;
    private final SudoMode sudo;
    private final UsageCard usage;

    AccountPages(
            Accounts accounts,
            Credentials credentials,
            AppAdministration apps,
            EventPages events,
            PublicUrl publicUrl,
            SudoMode sudo,
            UsageCard usage) {
        this.usage = usage;
        this.accounts = accounts;
        this.credentials = credentials;
        this.apps = apps;
        this.events = events;
        this.publicUrl = publicUrl;
        this.sudo = sudo;
    }

    @Override
    public void addTo(Routes routes) {
        routes.form("/account", this::showAccount, visit -> {
                    Name name = visit.given().required("name", Name::new);
                    JsonNode required = visit.changes(PROFILE).fields().path("require_recent_sign_in");
                    if (required.isBoolean()) {
                        sudo.setForApi(visit.sudoRequest(), required.booleanValue());
                    }
                    accounts.rename(visit.manager().accountId(), name, visit.caller());
                    return Result.saved(visit.here());
                })
                .page("/credentials", this::list)
                .sudoForm("/credentials/new", this::newCredential, this::create)
                .form("/credentials/{credential}", this::show, visit -> {
                    visit.sudo(
                            SensitiveAction.CREDENTIALS_SECRET,
                            credential(visit).name().value(),
                            () -> credentials.setKeys(
                                    visit.manager().accountId(),
                                    credential(visit).id(),
                                    visit.read(KEYS).rest(Credential.Keys.class),
                                    visit.caller()));
                    return Result.saved(visit.here());
                })
                .sudoForm(
                        "/credentials/{credential}/secret",
                        visit -> visit.ask(
                                "Replace the secret of "
                                        + credential(visit).name().value() + "?",
                                "You get a new secret.",
                                "Replace the secret",
                                Overlap.INPUT),
                        visit -> reveal(
                                visit,
                                visit.sudo(
                                        SensitiveAction.CREDENTIALS_SECRET,
                                        credential(visit).name().value(),
                                        () -> credentials.rotate(
                                                visit.manager().accountId(),
                                                credential(visit).id(),
                                                Overlap.in(visit),
                                                visit.caller()))))
                .form(
                        "/credentials/{credential}/delete",
                        visit -> visit.ask(
                                "Delete " + credential(visit).name().value() + "?",
                                "Their tokens stop working at once, and so do the impersonations, open invitations and initial access tokens that they made.",
                                "Delete the credentials"),
                        visit -> {
                            credentials.delete(
                                    visit.manager().accountId(),
                                    credential(visit).id(),
                                    visit.caller());
                            return Result.deleted(visit.at("/credentials"));
                        });
    }

    private View showAccount(Visit visit) {
        Account account = accounts.get(visit.manager().accountId());
        return View.of(
                "Account",
                account.id().value(),
                Card.of(visit.editor(
                        PROFILE, "Save", account, Map.of("require_recent_sign_in", sudo.isOnForApi(account.id())))),
                usage.of(account.id()),
                Card.of(
                                "Your sign-in",
                                "Your password, passkeys, second factors and devices, and deleting this Account.")
                        .with(Action.of("Open your profile", publicUrl.issuerPath(AppId.PLATFORM) + Site.ACCOUNT)),
                Card.of("Events", "", events.ofAccount(visit)));
    }

    private View list(Visit visit) {
        return View.of(
                        "Credentials",
                        "They let your backend or your scripts call the management API.",
                        Card.of(visit.table(
                                "cursor",
                                page -> credentials.list(visit.manager().accountId(), page),
                                List.of("Name", "Scopes", "Created"),
                                credential -> List.of(
                                        Cell.link(credential.name().value(), visit.at("/credentials", credential.id())),
                                        Cell.of(credential.scopes()),
                                        Cell.time(credential.createdAt())),
                                "Create credentials to manage users from your own code.")))
                .with(Action.primary("Create credentials", visit.here() + "/new"));
    }

    private View newCredential(Visit visit) {
        Inputs inputs = NAME.and(
                        CHOICES.of("scopes", "Scopes", "Writing does not include reading.")
                                .among(ManagementScope.ALL.names()),
                        CHOICES.of("app_ids", "Only these Apps", "With none chosen, they reach all.")
                                .among(
                                        apps
                                                .list(visit.manager(), new PageRequest(PageRequest.MAX_LIMIT, null))
                                                .data()
                                                .stream()
                                                .map(app -> new Input.Option(
                                                        app.id().value(), app.name()))))
                .and(KEYS.all().toArray(Input[]::new));
        return View.of("Create credentials", "", Card.of(visit.editor(inputs, "Create credentials")));
    }

    private Result create(Visit visit) {
        Parameters given = visit.given();
        if (!given.has("scopes")) {
            throw Refusal.invalid("scopes", "must have at least one entry");
        }
        Name name = given.required("name", Name::new);
        return reveal(
                visit,
                visit.sudo(
                        SensitiveAction.NEW_CREDENTIALS,
                        name.value(),
                        () -> credentials.create(
                                visit.manager().accountId(),
                                name,
                                given.all("scopes"),
                                given.has("app_ids")
                                        ? given.all("app_ids").stream()
                                                .map(AppId::new)
                                                .toList()
                                        : null,
                                visit.read(KEYS).rest(Credential.Keys.class),
                                visit.caller())));
    }

    private View show(Visit visit) {
        Credential credential = credential(visit);
        Facts facts = Facts.of("Client id", Cell.code(credential.clientId().value()))
                .and("Scopes", Cell.of(credential.scopes()))
                .and("Apps", credential.appIds() == null ? Cell.of("All") : Cell.of(credential.appIds()));
        View view = View.of(credential.name().value(), credential.id().value(), Card.of(facts))
                .with(Action.danger("Delete", visit.here() + "/delete"));
        if (!credential.keys().isEmpty()) {
            return view.with(Card.of(visit.editor(KEYS, "Save", credential.keys())));
        }
        return view.with(Card.of(new Snippet(
                        "Get a token",
                        "curl -u \"" + credential.clientId().value()
                                + ":$CLIENT_SECRET\" -d grant_type=client_credentials "
                                + publicUrl.issuer(AppId.PLATFORM) + "/oauth2/token")))
                .with(Action.of("Replace the secret", visit.here() + "/secret"));
    }

    private static Result reveal(Visit visit, Credentials.WithSecret made) {
        String page = visit.at("/credentials", made.credential().id());
        return made.credential().keys().isEmpty()
                ? Result.secret(page, "Client secret", made.secret())
                : Result.saved(page);
    }

    private Credential credential(Visit visit) {
        return credentials.get(visit.manager().accountId(), visit.id("credential", CredentialId::new));
    }
}
