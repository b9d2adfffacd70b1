package dev.latchkey.controller.pages.account;

import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Section;
import dev.latchkey.controller.pages.Forms;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.controller.view.PersonalData;
import dev.latchkey.model.apikey.ApiKey;
import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.factor.Passkey;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.social.Connection;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.social.Identity;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.text.Times;
import dev.latchkey.model.text.UserAgents;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.Username;
import dev.latchkey.service.connection.Connections;
import dev.latchkey.service.factor.OwnFactors;
import dev.latchkey.service.factor.Passkeys;
import dev.latchkey.service.oauth.Consents;
import dev.latchkey.service.session.Sessions;
import dev.latchkey.service.social.Identities;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sections of the account page. One that the App has no use for is left out. */
@Singleton
class AccountOverview {
    private static final PageRequest FIRST_PAGE = new PageRequest(PageRequest.DEFAULT_LIMIT, null);
    private static final PageRequest RECENT = new PageRequest(10, null);

    private final Site site;
    private final Forms forms;
    private final OwnFactors factors;
    private final Passkeys passkeys;
    private final Identities identities;
    private final Connections connections;
    private final Sessions sessions;
    private final Consents consents;
    private final PersonalData personalData;
    private final AccountLinks to;
    private final OrganizationSections organizations;
    private final ApiKeyTasks apiKeys;

    AccountOverview(
            Site site,
            Forms forms,
            OwnFactors factors,
            Passkeys passkeys,
            Identities identities,
            Connections connections,
            Sessions sessions,
            Consents consents,
            PersonalData personalData,
            AccountLinks to,
            OrganizationSections organizations,
            ApiKeyTasks apiKeys) {
        this.apiKeys = apiKeys;
        this.organizations = organizations;
        this.to = to;
        this.site = site;
        this.forms = forms;
        this.factors = factors;
        this.passkeys = passkeys;
        this.identities = identities;
        this.connections = connections;
        this.sessions = sessions;
        this.consents = consents;
        this.personalData = personalData;
    }

    List<Section> sections(SignedIn holder) {
        Section data = Section.of("data")
                .with(Link.of("download", site.path(Site.ACCOUNT + "/data")))
                .with(to.link("delete", "delete", ""));
        return Stream.of(
                        profile(holder),
                        secondFactors(holder),
                        passkeys(holder),
                        providers(holder),
                        organizations.ofUser(holder),
                        devices(holder),
                        consents(holder),
                        apiKeys.section(
                                Agent.of(holder, Caller.SYSTEM),
                                ApiKey.Owner.of(holder.user().id())),
                        activity(holder),
                        data)
                .filter(section -> !section.isEmpty())
                .toList();
    }

    private Section profile(SignedIn holder) {
        User user = holder.user();
        Username username = user.details().username();
        Section section = Section.of("profile")
                .with(Section.Row.of(
                                user.profile().fullName().orElse(Texts.of("account.no_name")),
                                username == null ? "" : username.value())
                        .with(to.link("edit_profile", "profile", "")))
                .with(Section.Row.of(Texts.of("field.email"), user.email().value())
                        .with(to.link("change_email", "email", "")));
        if (holder.app().settings().signInMethods().password()) {
            boolean has = user.passwordHash() != null;
            section.with(Section.Row.of(Texts.of("field.password"), has ? "••••••••" : Texts.of("account.no_password"))
                    .with(to.link(has ? "change_password" : "set_password", "password", "")));
        }
        return section;
    }

    private Section secondFactors(SignedIn holder) {
        OwnFactors.Overview state = factors.overview(holder.app(), holder.user());
        Section section = Section.of("factors");
        for (FactorMethod method : List.of(FactorMethod.TOTP, FactorMethod.EMAIL, FactorMethod.PASSKEY)) {
            if (method.isEnabledBy(holder.app().settings().secondFactors())
                    && (method != FactorMethod.PASSKEY
                            || !passkeys.of(holder.user()).isEmpty())) {
                boolean on = state.methods().contains(method);
                Section.Row row = Section.Row.of(
                        Texts.of("account.factor." + method.wireName()), Texts.of(on ? "account.on" : "account.off"));
                section.with(
                        on
                                ? row.with(to.link("turn_off", "factor-off", method.wireName()))
                                : row.with(
                                        method == FactorMethod.TOTP
                                                ? to.button("account_totp", "totp", "")
                                                : to.button("account_factor-on", "factor-on", method.wireName())));
            }
        }
        if (!state.methods().isEmpty()) {
            section.with(Section.Row.of(
                            Texts.of("account.factor.recovery_code"),
                            Texts.of("account.codes_left", state.recoveryCodesLeft()))
                    .with(to.link("replace", "recovery-codes", "")));
        }
        return state.trustedDevices() == 0
                ? section
                : section.with(Section.Row.of(Texts.of("account.trusted"), Long.toString(state.trustedDevices()))
                        .with(to.button("account_trust", "trust", "")));
    }

    private Section passkeys(SignedIn holder) {
        Section section = Section.of("passkeys");
        for (Passkey passkey : passkeys.of(holder.user())) {
            String used = passkey.lastUsedAt() == null
                    ? Texts.of("account.added", Times.show(passkey.createdAt()))
                    : Texts.of("account.last_used", Times.show(passkey.lastUsedAt()));
            section.with(Section.Row.of(passkey.name().value(), used)
                    .with(to.link("rename", "passkey-name", passkey.id().value()))
                    .with(to.link("remove", "passkey-remove", passkey.id().value())));
        }
        AppSettings settings = holder.app().settings();
        return settings.signInMethods().passkey() || settings.secondFactors().passkey()
                ? section.with(to.link("add_passkey", "passkey", ""))
                : section;
    }

    private Section providers(SignedIn holder) {
        Section section = Section.of("providers");
        List<Connection> known = connections.all(holder.app());
        List<Identity> linked = identities.of(holder.user());
        for (Identity identity : linked) {
            ExternalIdentity external = identity.external();
            String title = known.stream()
                    .filter(connection -> connection.name().equals(external.provider()))
                    .map(Connection::title)
                    .findFirst()
                    .orElse(external.provider().value());
            section.with(Section.Row.of(
                            title,
                            external.email() == null ? "" : external.email().value())
                    .with(to.link("unlink", "unlink", identity.id().value())));
        }
        known.stream()
                .filter(connection -> connection.settings().enabled()
                        && linked.stream()
                                .noneMatch(identity ->
                                        identity.external().provider().equals(connection.name())))
                .forEach(connection ->
                        section.with(to.form("link", connection.name().value())
                                .button("link_provider", Form.Look.SECONDARY, connection.title())));
        return section;
    }

    private Section devices(SignedIn holder) {
        Section section = Section.of("devices");
        List<Session> live = sessions.list(holder.user(), FIRST_PAGE).data();
        for (Session session : live) {
            boolean current = session.id().equals(holder.session().id());
            Section.Row row = Section.Row.of(
                    session.impersonation() == null
                            ? UserAgents.describe(session.userAgent())
                            : Texts.of("account.support"),
                    current ? Texts.of("account.this_device") : where(session.ipAddress(), session.lastActiveAt()));
            section.with(
                    current
                            ? row
                            : row.with(to.button(
                                    "account_session", "session", session.id().value())));
        }
        section.with(forms.to(Site.SIGN_OUT).button("sign_out", Form.Look.SECONDARY));
        // Also where this one is alone, since a copy of its cookie is not listed.
        return section.with(to.button("account_sessions", "sessions", ""));
    }

    private Section consents(SignedIn holder) {
        Section section = Section.of("consents");
        consents.list(holder.user(), FIRST_PAGE)
                .data()
                .forEach(listed -> section.with(Section.Row.of(
                                listed.clientName(),
                                String.join(", ", listed.consent().scopes().names()))
                        .with(to.button(
                                "account_consent",
                                "consent",
                                listed.consent().clientId().value()))));
        return section;
    }

    private Section activity(SignedIn holder) {
        Section section = Section.of("activity");
        personalData
                .activity(holder, RECENT)
                .data()
                .forEach(event -> section.with(Section.Row.of(
                        Texts.find("event." + event.type().wireName())
                                .orElse(event.type().wireName()),
                        where(event.ipAddress(), event.createdAt()))));
        return section;
    }

    private static String where(@Nullable IpAddress address, Instant time) {
        return Times.show(time) + (address == null ? "" : " · " + address.value());
    }
}
