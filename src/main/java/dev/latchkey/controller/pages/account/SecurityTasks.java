package dev.latchkey.controller.pages.account;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.pages.FactorScreens;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.factor.PasskeyResponse;
import dev.latchkey.model.id.IdentityId;
import dev.latchkey.model.id.PasskeyId;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.social.ProviderName;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.WireName;
import dev.latchkey.service.factor.OwnFactors;
import dev.latchkey.service.factor.Passkeys;
import dev.latchkey.service.social.Identities;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** Second factors, passkeys and linked providers. */
@Singleton
class SecurityTasks {
    private final OwnFactors factors;
    private final Passkeys passkeys;
    private final Identities identities;

    SecurityTasks(OwnFactors factors, Passkeys passkeys, Identities identities) {
        this.factors = factors;
        this.passkeys = passkeys;
        this.identities = identities;
    }

    @Produces
    AccountTask totp() {
        return new AccountTask(
                "totp",
                true,
                visit -> FactorScreens.shownIn(visit.site(), visit.given())
                        .map(shown -> FactorScreens.totp(shown, visit.form()))
                        .orElseGet(() -> visit.confirm(Form.Look.PRIMARY)),
                visit -> FactorScreens.shownIn(visit.site(), visit.given()).isPresent()
                        ? visit.show(factors.confirmTotp(
                                visit.holder(), visit.given().required("code", OneTimeCode::new), visit.caller()))
                        : visit.site()
                                .show(FactorScreens.totp(
                                                factors.beginTotp(visit.holder(), null, visit.caller()), visit.form())
                                        .link(Link.of("account", visit.site().path(Site.ACCOUNT)))));
    }

    @Produces
    AccountTask enableFactor() {
        return new AccountTask(
                "factor-on",
                true,
                visit -> visit.confirm(Form.Look.PRIMARY),
                visit -> visit.show(factors.enable(visit.holder(), method(visit), null, visit.caller())));
    }

    @Produces
    AccountTask disableFactor() {
        return AccountTask.removal(
                "factor-off", true, visit -> factors.disable(visit.holder(), method(visit), null, visit.caller()));
    }

    @Produces
    AccountTask recoveryCodes() {
        return new AccountTask(
                "recovery-codes",
                true,
                visit -> visit.confirm(Form.Look.PRIMARY),
                visit -> visit.show(factors.renewRecoveryCodes(visit.holder(), null, visit.caller())));
    }

    @Produces
    AccountTask addPasskey() {
        return new AccountTask(
                "passkey",
                true,
                visit -> Screen.of("account_passkey")
                        .form(visit.form()
                                .forPasskey()
                                .field(name(visit).as(Field.Use.OPTIONAL))
                                .submit("enroll_passkey")),
                visit -> {
                    Name name = visit.given().optional("name", Name::new);
                    if (!visit.given().has("credential")) {
                        return visit.site()
                                .passkeyOptions(() -> factors.passkeyOptions(
                                        visit.holder(), visit.site().origin(), null, visit.caller()));
                    }
                    passkeys.register(
                            visit.holder(),
                            name,
                            visit.given().required("credential", PasskeyResponse::parse),
                            visit.caller());
                    return visit.done();
                });
    }

    @Produces
    AccountTask renamePasskey() {
        return new AccountTask(
                "passkey-name",
                false,
                visit -> Screen.of("account_passkey-name")
                        .form(visit.form().field(name(visit)).submit("save")),
                visit -> {
                    passkeys.rename(
                            visit.user(),
                            visit.target(PasskeyId::new),
                            visit.given().required("name", Name::new));
                    return visit.done();
                });
    }

    @Produces
    AccountTask removePasskey() {
        return AccountTask.removal(
                "passkey-remove",
                true,
                visit -> factors.removePasskey(visit.holder(), visit.target(PasskeyId::new), null, visit.caller()));
    }

    @Produces
    AccountTask link() {
        return new AccountTask(
                "link",
                true,
                visit -> visit.confirm(Form.Look.PRIMARY),
                visit -> Site.leaveFor(
                        identities.beginLink(visit.holder(), visit.target(ProviderName::new), visit.caller())));
    }

    @Produces
    AccountTask unlink() {
        return AccountTask.removal(
                "unlink",
                true,
                visit -> identities.unlink(visit.holder(), visit.target(IdentityId::new), null, visit.caller()));
    }

    private static FactorMethod method(AccountVisit visit) {
        return visit.target(name -> WireName.parse(FactorMethod.class, name));
    }

    private static Field name(AccountVisit visit) {
        return Field.of("name", "text", "off").filled(visit.given().raw("name"));
    }
}
