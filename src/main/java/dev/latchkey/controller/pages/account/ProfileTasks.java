package dev.latchkey.controller.pages.account;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.FormPatch;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.controller.pages.Browser;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Profile;
import dev.latchkey.service.user.EmailChange;
import dev.latchkey.service.user.SelfService;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import jakarta.validation.Validator;
import org.jspecify.annotations.Nullable;

/** The profile, the address, the password, and the end of the account. */
@Singleton
class ProfileTasks {
    private final SelfService self;
    private final EmailChange emailChange;
    private final Validator validator;

    ProfileTasks(SelfService self, EmailChange emailChange, Validator validator) {
        this.self = self;
        this.emailChange = emailChange;
        this.validator = validator;
    }

    @Produces
    AccountTask profile() {
        return new AccountTask(
                "profile",
                false,
                visit -> {
                    Profile profile = visit.user().profile();
                    return Screen.of("account_profile")
                            .form(visit.form()
                                    .field(optional(visit, "given_name", "given-name", profile.givenName()))
                                    .field(optional(visit, "family_name", "family-name", profile.familyName()))
                                    .field(optional(
                                            visit,
                                            "username",
                                            "username",
                                            visit.user().details().username()))
                                    .field(optional(visit, "phone_number", "tel", profile.phoneNumber()))
                                    .submit("save"));
                },
                visit -> {
                    // The full name follows from its parts once the user has set those.
                    boolean named =
                            visit.given().has("given_name") || visit.given().has("family_name");
                    JsonBody body = named
                            ? FormPatch.of(
                                    visit.given(),
                                    validator,
                                    "name",
                                    "given_name",
                                    "family_name",
                                    "username",
                                    "phone_number")
                            : FormPatch.of(
                                    visit.given(), validator, "given_name", "family_name", "username", "phone_number");
                    self.updateProfile(
                            visit.holder(),
                            body.takePatch(SelfService.Handle.class, new SelfService.Handle(null)),
                            body.takePatch(Profile.class, Profile.EMPTY),
                            visit.caller());
                    return visit.done();
                });
    }

    @Produces
    AccountTask email() {
        return new AccountTask(
                "email",
                true,
                visit -> Screen.of("account_email")
                        .form(visit.form()
                                .field(Field.email().filled(visit.given().raw("email")))
                                .submit("email_code_only")),
                visit -> {
                    emailChange.request(
                            visit.holder(), visit.given().required("email", Email::new), null, visit.caller());
                    return visit.site().goTo(Site.ACCOUNT + "/email-code");
                });
    }

    @Produces
    AccountTask emailCode() {
        return new AccountTask(
                "email-code",
                false,
                visit -> Screen.of("account_email-code")
                        .form(visit.form().field(Field.code()).submit("confirm")),
                visit -> {
                    emailChange.confirm(
                            visit.holder(), visit.given().required("code", OneTimeCode::new), visit.caller());
                    return visit.done();
                });
    }

    @Produces
    AccountTask password(Browser browser) {
        return new AccountTask(
                "password",
                true,
                visit -> {
                    Form form = visit.form().field(Field.knownEmail(visit.user().email()));
                    if (visit.user().passwordHash() != null) {
                        form.field(Field.of("current_password", "password", "current-password"));
                    }
                    return Screen.of("account_password")
                            .form(form.field(Field.newPassword(
                                            visit.app().settings().passwordPolicy()))
                                    .submit("set_password"));
                },
                visit -> {
                    self.changePassword(
                            visit.holder(),
                            visit.given().optional("current_password", Password::new),
                            visit.given().required("password", Password::new),
                            visit.caller());
                    browser.hold(visit.holder());
                    return visit.done();
                });
    }

    @Produces
    AccountTask delete() {
        return new AccountTask(
                "delete",
                true,
                visit -> Screen.of(
                                visit.app().id().isPlatform() ? "account_delete_owner" : "account_delete",
                                visit.app().name(),
                                visit.user().email().value())
                        .form(visit.form()
                                .field(Field.of("email", "text", "off"))
                                .button("account_delete", Form.Look.DANGER)),
                visit -> {
                    if (!visit.given()
                            .required("email", Email::new)
                            .equals(visit.user().email())) {
                        throw Refusal.invalid("email", "is not this account's");
                    }
                    self.delete(visit.holder(), null, visit.caller());
                    return visit.site().goTo(Site.page(Site.SIGN_IN, null, "notice", "deleted"));
                });
    }

    private static Field optional(AccountVisit visit, String name, String autocomplete, @Nullable TextValue stored) {
        String value = visit.given().has(Form.ACTION) ? visit.given().raw(name) : stored == null ? "" : stored.value();
        return Field.of(name, "text", autocomplete).as(Field.Use.OPTIONAL).filled(value);
    }
}
