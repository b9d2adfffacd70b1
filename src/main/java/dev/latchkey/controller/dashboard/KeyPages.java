package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.CHOICE;
import static dev.latchkey.controller.dashboard.view.Input.Kind.PASSWORD;
import static dev.latchkey.controller.dashboard.view.Input.Kind.SWITCH;

import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.Facts;
import dev.latchkey.controller.dashboard.view.Snippet;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.token.KeyId;
import dev.latchkey.model.token.KeyState;
import dev.latchkey.model.token.StoredKey;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.service.keys.KeyAdministration;
import jakarta.inject.Singleton;
import java.util.List;

@Singleton
class KeyPages implements Routes.Area {
    private static final String LIST = "/apps/{app}/keys";
    private static final Inputs NEW_KEY = Inputs.of(
            CHOICE.of("token_type", "Token type").among(TokenType.values()),
            PASSWORD.of("private_key", "Private key to import", "In PEM. Without one, a key is made."));

    private final KeyAdministration keys;

    KeyPages(KeyAdministration keys) {
        this.keys = keys;
    }

    @Override
    public void addTo(Routes routes) {
        routes.form(LIST, this::list, visit -> {
                    TokenType type =
                            visit.given().required("token_type", name -> WireName.parse(TokenType.class, name));
                    Secret pem = visit.given().optional("private_key", Secret::new);
                    visit.prepareAndSudo(
                            SensitiveAction.KEY_IMPORT.when(pem != null),
                            () -> keys.prepareToAdd(visit.app(), type, null, pem, visit.caller()));
                    return Result.saved(visit.here());
                })
                .form(
                        LIST + "/emergency",
                        visit -> visit.ask(
                                "Replace all keys now?",
                                "Every token and mailed link of this App stops working at once.",
                                "Replace all keys",
                                SWITCH.of("end_sessions", "Also sign everyone out")),
                        visit -> {
                            keys.replace(visit.app(), null, visit.given().has("end_sessions"), visit.caller());
                            return Result.saved(visit.above());
                        })
                .page(LIST + "/{key}", this::show)
                .form(
                        LIST + "/{key}/promote",
                        visit -> visit.ask(
                                "Sign with this " + key(visit).tokenType().wireName() + " key?",
                                "Backends cache the keys for 5 minutes, so wait that long after adding one.",
                                "Promote the key"),
                        visit -> {
                            keys.promote(visit.app(), key(visit).kid(), visit.caller());
                            return Result.saved(visit.above());
                        })
                .form(
                        LIST + "/{key}/retire",
                        visit -> visit.ask(
                                "Retire this " + key(visit).tokenType().wireName() + " key?",
                                "Its tokens are no longer accepted, and it never comes back.",
                                "Retire the key",
                                SWITCH.of("force", "Even if some of its tokens are alive")),
                        visit -> {
                            keys.retire(
                                    visit.app(), key(visit).kid(), visit.given().has("force"), visit.caller());
                            return Result.saved(visit.above());
                        });
    }

    private View list(Visit visit) {
        int days = visit.app().settings().keyRotationDays();
        return View.of(
                        "Signing keys",
                        days == 0
                                ? "Automatic rotation is off."
                                : "They rotate by themselves every " + days + " days, and nobody is signed out.",
                        Card.of(visit.table(
                                "cursor",
                                page -> keys.list(visit.app(), null, null, page),
                                List.of("Token type", "Algorithm", "State", "Created"),
                                key -> List.of(
                                        Cell.link(key.tokenType().wireName(), visit.at("/keys", key.kid()))
                                                .over(key.kid().value()),
                                        Cell.of(key.algorithm().wireName()),
                                        state(key),
                                        Cell.time(key.times().createdAt())),
                                "")),
                        Card.of(
                                "Add a key",
                                "It verifies at once, and signs once you promote it.",
                                visit.editor(NEW_KEY, "Add key")))
                .with(Action.danger("Emergency rotation", visit.here() + "/emergency"));
    }

    private View show(Visit visit) {
        StoredKey key = key(visit);
        View view = View.of(
                "A key for " + key.tokenType().wireName() + " tokens",
                key.kid().value(),
                Card.of(
                        Facts.of("State", state(key))
                                .and("Created", Cell.time(key.times().createdAt()))
                                .and("Began to sign", Cell.time(key.times().activatedAt()))
                                .and(
                                        "Next automatic step",
                                        Cell.time(
                                                key.state() == KeyState.RETIRED
                                                        ? null
                                                        : key.times().dueAt())),
                        new Snippet("Public key", key.publicJwk())));
        return key.state() == KeyState.PASSIVE
                ? view.with(
                        Action.danger("Retire", visit.here() + "/retire"),
                        Action.of("Promote", visit.here() + "/promote"))
                : view;
    }

    private static Cell state(StoredKey key) {
        return Cell.badge(key.state().wireName(), key.isActive() ? Cell.Tone.GOOD : Cell.Tone.NEUTRAL);
    }

    private StoredKey key(Visit visit) {
        return keys.get(visit.app(), visit.id("key", KeyId::new));
    }
}
