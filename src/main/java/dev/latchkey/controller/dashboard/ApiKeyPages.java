package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.LINES;
import static dev.latchkey.controller.dashboard.view.Input.Kind.TEXT;

import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.apikey.ApiKey;
import dev.latchkey.model.id.ApiKeyId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.service.apikey.ApiKeys;
import jakarta.inject.Singleton;
import java.util.List;

/** The API keys of a user or of an organization. */
@Singleton
class ApiKeyPages implements Routes.Area {
    private static final String OF_A_USER = "/apps/{app}/users/{user}/api-keys";
    private static final String OF_AN_ORGANIZATION = "/apps/{app}/organizations/{organization}/api-keys";
    private static final Inputs NEW_KEY = Inputs.of(
            TEXT.of("name", "Name").needed(),
            LINES.of("scopes", "Scopes", "One on each line."),
            TEXT.of("expires_at", "Expires at", "A time such as 2030-01-31T12:00:00Z. Empty is in a year."));

    private final ApiKeys keys;

    ApiKeyPages(ApiKeys keys) {
        this.keys = keys;
    }

    @Override
    public void addTo(Routes routes) {
        routes.page(OF_A_USER, visit -> list(visit, "Users make theirs on their account page."))
                .form(
                        OF_AN_ORGANIZATION,
                        visit -> list(visit, "Make one below, or leave it to the organization's admins.")
                                .with(Card.of("Make a key", "", visit.editor(NEW_KEY, "Make key"))),
                        visit -> Result.secret(
                                visit.here(),
                                "API key",
                                visit.sudo(
                                                SensitiveAction.API_KEY,
                                                () -> keys.create(
                                                        visit.tenant(),
                                                        owner(visit),
                                                        visit.read(NEW_KEY).rest(ApiKey.Request.class)))
                                        .secret()));
        for (String list : List.of(OF_A_USER, OF_AN_ORGANIZATION)) {
            routes.form(
                    list + "/{key}",
                    visit -> visit.ask(
                            "Revoke " + key(visit).name().value() + "?", "It stops working at once.", "Revoke the key"),
                    visit -> {
                        keys.revoke(visit.tenant(), owner(visit), key(visit).id());
                        return Result.deleted(visit.above());
                    });
        }
    }

    private View list(Visit visit, String advice) {
        return View.of(
                        "API keys",
                        "Your backend checks them at the introspection endpoint.",
                        Card.of(visit.table(
                                "cursor",
                                page -> keys.list(visit.tenant(), owner(visit), page),
                                List.of("Key", "Last used", "Expires", "Action"),
                                key -> List.of(
                                        Cell.of(key.name())
                                                .over(Scopes.of(key.scopes()).value()),
                                        Cell.time(key.lastUsedAt()),
                                        Cell.time(key.expiresAt()),
                                        Cell.action(
                                                "Revoke",
                                                visit.here() + "/" + key.id().value())),
                                "There are none. " + advice)))
                .with(Action.of("Back", visit.above()));
    }

    private ApiKey key(Visit visit) {
        return keys.get(visit.tenant(), owner(visit), visit.id("key", ApiKeyId::new));
    }

    private static ApiKey.Owner owner(Visit visit) {
        return visit.ids().containsKey("user")
                ? ApiKey.Owner.of(visit.id("user", UserId::new))
                : ApiKey.Owner.of(visit.id("organization", OrganizationId::new));
    }
}
