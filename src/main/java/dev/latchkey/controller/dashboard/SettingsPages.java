package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.CHOICE;
import static dev.latchkey.controller.dashboard.view.Input.Kind.COLOR;
import static dev.latchkey.controller.dashboard.view.Input.Kind.JSON;
import static dev.latchkey.controller.dashboard.view.Input.Kind.LINES;
import static dev.latchkey.controller.dashboard.view.Input.Kind.NUMBER;
import static dev.latchkey.controller.dashboard.view.Input.Kind.SWITCH;
import static dev.latchkey.controller.dashboard.view.Input.Kind.TEXT;

import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Input;
import dev.latchkey.controller.dashboard.view.Preview;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.service.app.AppAdministration;
import jakarta.inject.Singleton;
import java.util.stream.Stream;

/** The App's settings, over three pages. */
@Singleton
class SettingsPages implements Routes.Area {
    private static final Inputs SIGN_IN = Inputs.of(
            Input.heading("Ways to sign in"),
            SWITCH.of("sign_in_methods.password", "Password"),
            SWITCH.of("sign_in_methods.email_code", "Code or link by e-mail"),
            SWITCH.of("sign_in_methods.passkey", "Passkey"),
            TEXT.of(
                    "passkey_rp_id",
                    "Domain of passkeys (RP ID)",
                    "Such as example.com, to share passkeys among its subdomains and your mobile apps."),
            Input.heading("Who may sign up"),
            CHOICE.of("sign_up", "Sign-up")
                    .among(Stream.of(
                            new Input.Option("open", "Anyone"),
                            new Input.Option("invite_only", "By invitation"),
                            new Input.Option("closed", "Nobody"))),
            LINES.of(
                    "allowed_email_domains", "Allowed e-mail domains", "One on each line. With none, all are allowed."),
            Input.heading("Second factors"),
            SWITCH.of("second_factors.totp", "Authenticator app"),
            SWITCH.of("second_factors.email", "Code by e-mail"),
            SWITCH.of("second_factors.passkey", "Passkey as a second step"),
            SWITCH.of(
                    "second_factors.required",
                    "Require a second factor",
                    "Users without one set it up at their next sign-in."),
            NUMBER.of("second_factors.trust_device_days", "Days that a device may be trusted", "0 asks every time."),
            Input.heading("Passwords"),
            NUMBER.of("password_policy.min_length", "Shortest length", "Common passwords are always refused."),
            SWITCH.of("password_policy.require_lowercase", "Require a lower-case letter"),
            SWITCH.of("password_policy.require_uppercase", "Require a capital letter"),
            SWITCH.of("password_policy.require_digit", "Require a digit"),
            SWITCH.of("password_policy.require_symbol", "Require a symbol"),
            Input.heading("Terms and notices"),
            TEXT.of("terms.url", "Address of your terms"),
            TEXT.of("terms.version", "Version of your terms", "Users accept each new version at their next sign-in."),
            SWITCH.of("new_device_mail", "Mail users about sign-ins from new devices"));
    private static final Inputs BRANDING = Inputs.of(
            TEXT.of("name", "Name").needed(),
            TEXT.of("logo_url", "Address of the logo"),
            COLOR.of("accent_color", "Accent colour"),
            TEXT.of(
                    "home_url",
                    "Address of your home page",
                    "Where users arrive, signed in, unless they came from one of your pages."));
    private static final Inputs SETTINGS = Inputs.of(
            Input.heading("Sessions"),
            NUMBER.of("session_seconds", "Longest session, in seconds"),
            NUMBER.of("session_idle_seconds", "Longest pause, in seconds"),
            NUMBER.of("refresh_reuse_seconds", "Seconds in which a refresh may be repeated"),
            Input.heading("Tokens"),
            NUMBER.of("access_token_seconds", "Life of access tokens, in seconds"),
            NUMBER.of("id_token_seconds", "Life of ID tokens, in seconds"),
            NUMBER.of("credentials_token_seconds", "Life of machine tokens, in seconds"),
            CHOICE.of("access_token_alg", "Algorithm of access tokens").among(SigningAlgorithm.values()),
            NUMBER.of("key_rotation_days", "Days between key rotations", "0 switches rotation off."),
            JSON.of(
                    "access_token_claims",
                    "Custom claims",
                    "Names and paths, such as {\"plan\": \"user.public_metadata.plan\"}."),
            Input.heading("Access"),
            SWITCH.of("users_create_organizations", "Users may create organizations"),
            NUMBER.of("invitation_seconds", "Life of invitations, in seconds"),
            LINES.of(
                    "allowed_origins",
                    "Origins that may call the sign-in API",
                    "For your own sign-in forms. latchkey.js needs none. An Android app is android:apk-key-hash: and its SHA-256 fingerprint."));

    private final AppAdministration apps;

    SettingsPages(AppAdministration apps) {
        this.apps = apps;
    }

    @Override
    public void addTo(Routes routes) {
        routes.form(
                        "/apps/{app}/sign-in",
                        visit -> View.of(
                                        "Sign-in",
                                        "How people get into " + visit.app().name() + ".",
                                        editor(visit, SIGN_IN))
                                .with(Action.of("Social providers", visit.at("/providers"))),
                        visit -> save(visit, SIGN_IN))
                .form(
                        "/apps/{app}/branding",
                        visit -> View.of(
                                "Branding",
                                "How the hosted pages and the mail look.",
                                Card.of(
                                        visit.editor(
                                                BRANDING, "Save", visit.app().settings()),
                                        new Preview(visit.app().name()))),
                        visit -> save(visit, BRANDING))
                .form(
                        "/apps/{app}/settings",
                        visit -> View.of(
                                "Settings",
                                "Lifetimes, claims and access.",
                                editor(visit, SETTINGS),
                                Card.of("Delete this App", "This removes all that it owns.")
                                        .with(Action.danger("Delete the App", visit.here() + "/delete"))),
                        visit -> save(visit, SETTINGS));
    }

    private static Card editor(Visit visit, Inputs inputs) {
        return Card.of(visit.editor(inputs, "Save", visit.app().settings()));
    }

    private Result save(Visit visit, Inputs inputs) {
        apps.update(
                visit.app(), visit.changes(inputs).takePatch(AppSettings.class, AppSettings.DEFAULTS), visit.caller());
        return Result.saved(visit.here());
    }
}
