package dev.latchkey.service.app;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.net.AppOrigin;
import dev.latchkey.model.net.RpId;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which RP IDs a caller may use, and from which origins. A caller with no origin is a native app or a backend. */
@Singleton
public class PasskeyDomains {
    private final PublicUrl publicUrl;

    PasskeyDomains(PublicUrl publicUrl) {
        this.publicUrl = publicUrl;
    }

    /** Refuses a new passkey_rp_id that no browser would take. */
    public void checkChange(AppSettings before, AppSettings after) {
        RpId rpId = after.passkeyRpId();
        if (rpId == null || rpId.equals(before.passkeyRpId())) {
            return;
        }
        if (rpId.isPublicSuffix()) {
            throw Refusal.invalid("passkey_rp_id", "must be a domain of your own, not a public suffix");
        }
        if (!after.allowedOrigins().isEmpty()
                && originsFor(after, null, rpId.value()).isEmpty()) {
            throw Refusal.invalid(
                    "passkey_rp_id",
                    "must be the host, or a parent domain, of an allowed origin or of " + publicUrl.host());
        }
    }

    /** The RP ID of new passkeys: the App's where the caller can use it, and otherwise the caller's own host. */
    public String current(AppSettings settings, @Nullable AppOrigin caller) {
        if (caller != null && origins(settings).noneMatch(caller::equals)) {
            throw Refusal.of(Problem.ORIGIN_NOT_ALLOWED);
        }
        RpId rpId = settings.passkeyRpId();
        if (rpId != null && !originsFor(settings, caller, rpId.value()).isEmpty()) {
            return rpId.value();
        }
        return caller == null ? publicUrl.host() : caller.host().orElse(publicUrl.host());
    }

    /** Of the RP IDs that have passkeys, those that the caller can use, with the current one first. Never empty. */
    public List<String> toTry(AppSettings settings, @Nullable AppOrigin caller, List<String> inUse) {
        String current = current(settings, caller);
        List<String> usable = inUse.stream()
                .distinct()
                .filter(rpId -> !originsFor(settings, caller, rpId).isEmpty())
                .sorted(Comparator.comparing(rpId -> !rpId.equals(current)))
                .toList();
        return usable.isEmpty() ? List.of(current) : usable;
    }

    /** Where the answer to this caller's ceremony may have been signed. */
    public List<AppOrigin> originsFor(AppSettings settings, @Nullable AppOrigin caller, String rpId) {
        return origins(settings)
                .filter(origin -> (caller == null || caller.equals(origin)) && RpId.covers(rpId, origin))
                .toList();
    }

    private Stream<AppOrigin> origins(AppSettings settings) {
        return Stream.concat(Stream.of(AppOrigin.of(publicUrl.origin())), settings.allowedOrigins().stream());
    }
}
