package dev.latchkey.model.oauth;

import dev.latchkey.model.id.ResourceId;
import dev.latchkey.model.secret.Digest;
import java.util.List;
import java.util.stream.Stream;

/** The resources that a token is for. With none, it is for the App itself. */
public record Audience(List<ApiResource> resources) {
    public static final Audience ISSUER = new Audience(List.of());
    /** Stands among the scopes of a consent for a resource that it covers, and for each scope there. */
    private static final String CONSENT_PREFIX = "latchkey:resource:";

    /** The real scopes of a consent. */
    public static Scopes withoutMarks(Scopes consented) {
        return Scopes.of(consented.names().stream()
                .filter(name -> !name.startsWith(CONSENT_PREFIX))
                .toArray(String[]::new));
    }

    public boolean isIssuer() {
        return resources.isEmpty();
    }

    public List<ResourceId> ids() {
        return resources.stream().map(ApiResource::id).toList();
    }

    public List<String> uris() {
        return isIssuer()
                ? List.of()
                : resources.stream()
                        .map(resource -> resource.details().uri().value())
                        .toList();
    }

    public Scopes scopes() {
        return Scopes.of(resources.stream()
                .flatMap(resource -> resource.details().scopes().stream())
                .toList());
    }

    /** Two APIs may name a scope alike, and allowing it at one must not allow it at the other. */
    public Scopes toConsentTo(Scopes asked) {
        Stream<String> marks = isIssuer()
                ? marksOf("issuer", asked.without(Scopes.OF_A_USER))
                : resources.stream()
                        .flatMap(resource -> Stream.concat(
                                Stream.of(resource.id().value()),
                                marksOf(
                                        resource.id().value(),
                                        asked.within(
                                                Scopes.of(resource.details().scopes())))));
        return asked.plus(Scopes.of(marks.map(mark -> CONSENT_PREFIX + mark).toArray(String[]::new)));
    }

    /** What a client may ask of a user for these resources. One whose scopes the tenant has not listed may ask for any of theirs. */
    public Scopes allowedTo(Client client) {
        Scopes allowed = client.allowedScopes();
        if (isIssuer()) {
            return allowed;
        }
        return client.isSelfDescribed() || client.hasDefaultScopes()
                ? allowed.plus(scopes())
                : allowed.without(scopes().without(client.settings().scope()));
    }

    /** A resource is never handed a token that could manage the account, or that has another API's scopes. */
    public Scopes narrow(Scopes granted) {
        return isIssuer()
                ? granted
                : granted.within(scopes().plus(Scopes.SUPPORTED)).without(Scopes.of(Scopes.ACCOUNT));
    }

    private static Stream<String> marksOf(String place, Scopes scopes) {
        return scopes.names().stream()
                .map(scope -> Digest.of(place + " " + scope).value());
    }
}
