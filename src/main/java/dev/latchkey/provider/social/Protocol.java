package dev.latchkey.provider.social;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Profile;
import dev.latchkey.provider.outbound.OutboundFailure;
import dev.latchkey.provider.outbound.OutboundReply;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The parts of OAuth 2 that the providers share. */
final class Protocol {
    /**
     * What providers give in place of an address: the noreply ones of GitHub, GitLab and Gitea, names under the domains
     * that RFC 2606 keeps from ever resolving, the principal name of a guest in Entra ID, and Facebook's test users.
     */
    private static final Pattern PLACEHOLDER =
            Pattern.compile("^no-?reply@|@(.+\\.)?no-?reply\\.|\\.(invalid|localhost)$|#ext#@|@tfbnw\\.net$");

    private Protocol() {}

    /** What a provider's authorization endpoint supports beyond state. */
    enum Guard {
        PKCE,
        NONCE
    }

    static String authorizationUrl(
            String endpoint, SocialProvider.Visit visit, Token state, String scope, Guard... guards) {
        Map<String, String> query = new LinkedHashMap<>();
        query.put("response_type", "code");
        query.put("client_id", visit.connection().clientId());
        query.put("redirect_uri", visit.redirectUri());
        query.put("scope", scope);
        query.put("state", state.value());
        if (List.of(guards).contains(Guard.PKCE)) {
            query.put("code_challenge", visit.trip().codeVerifier().digest().value());
            query.put("code_challenge_method", "S256");
        }
        if (List.of(guards).contains(Guard.NONCE)) {
            query.put("nonce", visit.trip().nonce().value());
        }
        return endpoint + (endpoint.contains("?") ? "&" : "?") + Urls.query(query);
    }

    static Map<String, String> grant(SocialProvider.Visit visit, SocialProvider.Return returned, boolean pkce) {
        Map<String, String> grant =
                new HashMap<>(Map.of("code", returned.code().value(), "redirect_uri", visit.redirectUri()));
        if (pkce) {
            grant.put("code_verifier", visit.trip().codeVerifier().value());
        }
        return grant;
    }

    /** RFC 9207 section 2.4. It is compared if present, since some providers send it only at times. */
    static void checkIssuer(SocialProvider.Return returned, Predicate<String> isOwn) {
        if (returned.issuer() != null && !isOwn.test(returned.issuer())) {
            throw ProviderFailure.refused("the callback names another issuer");
        }
    }

    static OutboundReply reply(Supplier<OutboundReply> call) {
        try {
            return call.get();
        } catch (OutboundFailure failure) {
            throw new ProviderFailure(ProviderFailure.Kind.UNREACHABLE, String.valueOf(failure.getMessage()));
        }
    }

    static JsonNode json(Supplier<OutboundReply> call) {
        OutboundReply reply = reply(call);
        JsonNode body = parse(reply.body());
        if (!reply.isSuccess() || !body.isContainerNode()) {
            throw failure("a request for JSON", reply);
        }
        return body;
    }

    static ProviderFailure failure(String call, OutboundReply reply) {
        return new ProviderFailure(
                reply.status() >= 500 ? ProviderFailure.Kind.UNREACHABLE : ProviderFailure.Kind.REFUSED,
                call + ": status " + reply.status() + " " + errorIn(parse(reply.body())));
    }

    /** Trimmed, since some servers put a byte order mark first. */
    static JsonNode parse(@Nullable String json) {
        try {
            return Json.MAPPER.readTree(TypedText.trim(requireNonNullElse(json, "")));
        } catch (JsonProcessingException | NumberFormatException notJson) {
            return MissingNode.getInstance();
        }
    }

    /** Only the code, since a description may quote the request. Facebook nests its error in an object. */
    static String errorIn(JsonNode body) {
        JsonNode error = body.path("error");
        return error.isObject()
                ? error.path("type").asText() + " " + error.path("code").asText()
                : error.asText("");
    }

    /** Providers write a flag as true, "true" or "1". */
    static boolean isTrue(JsonNode flag) {
        return Set.of("true", "1").contains(flag.asText().toLowerCase(Locale.ROOT));
    }

    /** A name or a picture that would be refused if it were typed is left out, and stops no sign-in. */
    static <T> @Nullable T value(JsonNode node, Function<String, T> type) {
        return node.isTextual()
                ? InvalidValue.ifValid(() -> type.apply(node.asText())).orElse(null)
                : null;
    }

    /** Null unless it is an address at which the person can get mail. */
    static @Nullable Email email(JsonNode node) {
        Email email = value(node, Email::new);
        return email == null || PLACEHOLDER.matcher(email.value()).find() ? null : email;
    }

    static Profile profile(JsonNode name, JsonNode givenName, JsonNode familyName, JsonNode picture) {
        return Profile.of(
                value(name, Name::new),
                value(givenName, Name::new),
                value(familyName, Name::new),
                value(picture, WebUrl::new));
    }

    static Profile standardProfile(JsonNode claims) {
        return profile(
                claims.path("name"), claims.path("given_name"), claims.path("family_name"), claims.path("picture"));
    }

    static SocialProfile person(
            SocialProvider.Visit visit, String subject, JsonNode email, boolean verified, Profile profile) {
        if (!subject.matches("[ -~]{1,2300}")) {
            throw ProviderFailure.refused("the reply has no usable subject");
        }
        return new SocialProfile(
                new ExternalIdentity(visit.connection().name(), subject, email(email)), verified, profile, List.of());
    }

    static String subject(JsonNode id) {
        if (!(id.isTextual() || id.isIntegralNumber())
                || id.asText().isBlank()
                || id.asText().length() > 255) {
            throw ProviderFailure.refused("the reply has no usable subject");
        }
        return id.asText();
    }
}
