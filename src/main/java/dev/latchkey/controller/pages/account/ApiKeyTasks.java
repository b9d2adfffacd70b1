package dev.latchkey.controller.pages.account;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.html.Section;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.apikey.ApiKey;
import dev.latchkey.model.id.ApiKeyId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.ScopeName;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.text.Times;
import dev.latchkey.service.apikey.ApiKeys;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** API keys on the account page and on an organization's. A target is the owner's id, and after a dot the key's. */
@Singleton
class ApiKeyTasks {
    private static final int MAX_DAYS = 3650;

    private final ApiKeys keys;
    private final AccountLinks to;
    private final Clock clock;

    ApiKeyTasks(ApiKeys keys, AccountLinks to, Clock clock) {
        this.keys = keys;
        this.to = to;
        this.clock = clock;
    }

    Section section(Agent agent, ApiKey.Owner owner) {
        Section section = Section.of("api_keys");
        if (!keys.areOffered(agent.app())) {
            return section;
        }
        for (ApiKey key : keys.list(agent, owner, new PageRequest(PageRequest.MAX_LIMIT, null))
                .data()) {
            String used = key.lastUsedAt() == null
                    ? Texts.of("account.never_used")
                    : Texts.of("account.last_used", Times.show(key.lastUsedAt()));
            String detail = Stream.of(
                            Scopes.of(key.scopes()).value(),
                            used,
                            Texts.of("account.expires", Times.show(key.expiresAt())))
                    .filter(part -> !part.isEmpty())
                    .collect(joining(" · "));
            section.with(Section.Row.of(key.name().value(), detail)
                    .with(to.link(
                            "revoke",
                            "api-key-revoke",
                            key.subject().value() + "." + key.id().value())));
        }
        return section.with(to.link(
                "new_api_key",
                "api-key",
                requireNonNullElse(owner.organization(), requireNonNull(agent.member()))
                        .value()));
    }

    @Produces
    AccountTask create() {
        return new AccountTask("api-key", true, ApiKeyTasks::askForDetails, this::make);
    }

    @Produces
    AccountTask revoke() {
        return AccountTask.removal(
                "api-key-revoke",
                false,
                visit -> keys.revoke(
                        Agent.of(visit.holder(), visit.caller()),
                        owner(visit),
                        visit.target(target -> new ApiKeyId(target.substring(target.indexOf('.') + 1)))));
    }

    private static Screen askForDetails(AccountVisit visit) {
        Parameters given = visit.given();
        Form form = visit.form()
                .field(Field.of("name", "text", "off").filled(given.raw("name")))
                .field(Field.of("days", "text", "off").filled(given.has("days") ? given.raw("days") : "365"));
        List<ScopeName> offered = visit.app().settings().apiKeyScopes();
        if (offered.isEmpty()) {
            form.field(Field.of("scopes", "text", "off").as(Field.Use.OPTIONAL).filled(given.raw("scopes")));
        }
        offered.forEach(scope -> form.field(Field.checkbox("scope", scope.value())
                .named("scope " + scope.value())
                .filled(given.raw("scope " + scope.value()))));
        return Screen.of("account_api-key").form(form.submit("create"));
    }

    private Response make(AccountVisit visit) {
        Parameters given = visit.given();
        int days = given.required("days", text -> {
            int number = Parameters.wholeNumber(text.strip());
            InvalidValue.requireRange("days", number, 1, MAX_DAYS);
            return number;
        });
        List<ScopeName> typed =
                requireNonNullElse(given.optional("scopes", text -> Scopes.parse(text.replace(',', ' '))), Scopes.NONE)
                        .names()
                        .stream()
                        .map(ScopeName::new)
                        .toList();
        List<ScopeName> scopes = Stream.concat(
                        typed.stream(),
                        visit.app().settings().apiKeyScopes().stream()
                                .filter(scope -> given.has("scope " + scope.value())))
                .toList();
        Secret secret = keys.createOwn(
                        visit.holder(),
                        owner(visit),
                        new ApiKey.Request(
                                given.required("name", Name::new),
                                scopes,
                                clock.instant().plus(Duration.ofDays(days))),
                        null,
                        visit.caller())
                .secret();
        return visit.site()
                .show(Screen.of("api_key")
                        .secret(secret.value())
                        .choice(Link.of("copied", visit.site().path(Site.ACCOUNT))));
    }

    private static ApiKey.Owner owner(AccountVisit visit) {
        return visit.target(target -> target.startsWith("org_")
                ? ApiKey.Owner.of(new OrganizationId(target.replaceFirst("\\..*", "")))
                : ApiKey.Owner.of(visit.user().id()));
    }
}
