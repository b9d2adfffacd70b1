package dev.latchkey.model.app;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.net.AppOrigin;
import dev.latchkey.model.net.Domain;
import dev.latchkey.model.net.RpId;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.ScopeName;
import dev.latchkey.model.user.Email;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a tenant can set on an App. Stored settings are laid over {@link #DEFAULTS}, so a new setting needs no migration.
 *
 * @param homeUrl where the hosted pages send a user whom no client is waiting for
 * @param allowedEmailDomains empty allows every domain
 * @param passkeyRpId without one, a passkey belongs to the host of the page that made it
 * @param keyRotationDays 0 leaves rotation to the tenant
 */
public record AppSettings(
        @NotNull Name name,
        @Nullable WebUrl logoUrl,
        AccentColor accentColor,
        @Nullable WebUrl homeUrl,
        SignUpMode signUp,
        List<Domain> allowedEmailDomains,
        List<AppOrigin> allowedOrigins,
        PasswordPolicy passwordPolicy,
        SignInMethods signInMethods,
        @Nullable RpId passkeyRpId,
        SecondFactorPolicy secondFactors,
        @Nullable Terms terms,
        boolean newDeviceMail,
        boolean usersCreateOrganizations,
        boolean dynamicRegistration,
        @Nullable Boolean clientIdMetadataDocuments,
        boolean apiKeys,
        List<ScopeName> apiKeyScopes,
        Map<String, CustomClaims.ClaimSource> accessTokenClaims,
        SigningAlgorithm accessTokenAlg,
        int accessTokenSeconds,
        int credentialsTokenSeconds,
        int idTokenSeconds,
        int sessionSeconds,
        int sessionIdleSeconds,
        int refreshReuseSeconds,
        int invitationSeconds,
        int keyRotationDays) {

    public static final int DAY = 86_400;
    private static final int MAX_LIST = 100;

    public static final AppSettings DEFAULTS = new AppSettings(
            new Name("Latchkey"),
            null,
            new AccentColor("#4f46e5"),
            null,
            SignUpMode.OPEN,
            List.of(),
            List.of(),
            PasswordPolicy.DEFAULT,
            new SignInMethods(true, true, true),
            null,
            new SecondFactorPolicy(true, true, true, false, 30),
            null,
            true,
            true,
            false,
            null,
            true,
            List.of(),
            Map.of(),
            SigningAlgorithm.ES256,
            900,
            3600,
            3600,
            30 * DAY,
            7 * DAY,
            10,
            7 * DAY,
            90);

    public AppSettings {
        allowedEmailDomains = InvalidValue.distinct("allowed_email_domains", allowedEmailDomains, MAX_LIST);
        allowedOrigins = InvalidValue.distinct("allowed_origins", allowedOrigins, MAX_LIST);
        apiKeyScopes = InvalidValue.distinct("api_key_scopes", apiKeyScopes, MAX_LIST);
        accessTokenClaims = CustomClaims.checked("access_token_claims", accessTokenClaims);
        InvalidValue.requireRange("access_token_seconds", accessTokenSeconds, 1, DAY);
        InvalidValue.requireRange("credentials_token_seconds", credentialsTokenSeconds, 1, DAY);
        InvalidValue.requireRange("id_token_seconds", idTokenSeconds, 1, DAY);
        InvalidValue.requireRange("session_seconds", sessionSeconds, 1, 365L * DAY);
        InvalidValue.requireRange("session_idle_seconds", sessionIdleSeconds, 1, 365L * DAY);
        InvalidValue.requireRange("refresh_reuse_seconds", refreshReuseSeconds, 0, 60);
        InvalidValue.requireRange("invitation_seconds", invitationSeconds, 60, 90L * DAY);
        InvalidValue.requireRange("key_rotation_days", keyRotationDays, 0, 3650);
    }

    /** Unless it is set, it follows dynamic registration. */
    public boolean takesMetadataDocuments() {
        return requireNonNullElse(clientIdMetadataDocuments, dynamicRegistration);
    }

    public boolean allows(Email email) {
        return allowedEmailDomains.isEmpty() || allowedEmailDomains.contains(email.domain());
    }

    /** When a session ends if it is not used again: at its idle limit or its absolute one, whichever comes first. */
    public Instant sessionEnd(Instant authenticatedAt, Instant lastActiveAt) {
        return Collections.min(
                List.of(authenticatedAt.plusSeconds(sessionSeconds), lastActiveAt.plusSeconds(sessionIdleSeconds)));
    }
}
