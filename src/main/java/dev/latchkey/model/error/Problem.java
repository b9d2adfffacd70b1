package dev.latchkey.model.error;

import dev.latchkey.model.text.WireName;

/** Every way in which a request can be refused. The lower-case name is the stable {@code code} that clients see. */
public enum Problem implements WireName {
    VALIDATION_FAILED(400, "A field is missing or wrong."),
    MALFORMED_REQUEST(400, "The request cannot be read."),
    INVALID_CREDENTIALS(401, "The identifier or the password is wrong."),
    INVALID_CODE(401, "The code is wrong or has expired."),
    INVALID_PASSKEY(401, "The passkey was not accepted."),
    INVALID_TOKEN(401, "The token is invalid or has expired."),
    INVALID_DPOP_PROOF(401, "The DPoP proof is missing or wrong."),
    AUTHENTICATION_REQUIRED(401, "Send an access token in the header Authorization: Bearer."),
    RECENT_SIGN_IN_REQUIRED(403, "Sign in again, or send current_password, to make this change."),
    INSUFFICIENT_SCOPE(403, "The token does not allow this call."),
    ORIGIN_NOT_ALLOWED(403, "The request came from an origin that this App does not allow."),
    SIGN_UP_CLOSED(403, "This App does not take sign-ups."),
    INVITATION_REQUIRED(403, "Signing up for this App needs an invitation."),
    EMAIL_DOMAIN_NOT_ALLOWED(403, "This App does not take addresses at that domain."),
    METHOD_DISABLED(403, "This App does not offer that way to sign in."),
    PERMISSION_DENIED(403, "Your role in the organization does not allow this."),
    NOT_A_MEMBER(403, "The user is not a member of that organization."),
    IMPERSONATING(403, "Support can look at this account, but cannot change it."),
    USER_BANNED(403, "This account has been suspended."),
    USER_EXPIRED(403, "This account has expired."),
    ACCOUNT_SUSPENDED(403, "The operator of this server has suspended this Account. Nothing is lost."),
    QUOTA_EXCEEDED(403, "This would exceed a quota of the Account."),
    NOT_FOUND(404, "There is nothing at this address."),
    METHOD_NOT_ALLOWED(405, "This address does not take that HTTP method."),
    NOT_ACCEPTABLE(406, "The Accept header rules out the only format that this address answers in."),
    REQUEST_TIMEOUT(408, "The request's body did not arrive within 20 seconds."),
    EMAIL_TAKEN(409, "Another user has this e-mail address."),
    USERNAME_TAKEN(409, "Another user has this username."),
    EXTERNAL_ID_TAKEN(409, "Another user has this external id."),
    IDENTITY_TAKEN(409, "That account at the provider is linked to another user."),
    LAST_SIGN_IN_METHOD(409, "That would leave you no way to sign in. Add another one first."),
    SECOND_FACTOR_REQUIRED(409, "This App requires a second factor. Add another one first."),
    ALREADY_A_MEMBER(409, "That user is a member of the organization already."),
    LAST_ADMIN(409, "That would leave the organization without an admin. Make another member an admin first."),
    ROLE_IN_USE(409, "A built-in role, or one that members or invitations have, cannot be deleted."),
    KEY_ACTIVE(409, "An active key cannot be retired. Promote another one first."),
    KEY_IN_USE(409, "Tokens that this key signed are still alive. Wait, or add force=true."),
    KEY_RETIRED(409, "A retired key never comes back. Add a new one."),
    KEY_TAKEN(409, "This App has, or has had, that key already."),
    RESOURCE_TAKEN(409, "This App has a resource with that URI already."),
    LIMIT_REACHED(409, "There are as many of these as there may be. Remove one first."),
    PROVIDER_FAILED(424, "The sign-in provider did not complete the sign-in."),
    CONFLICT(409, "Another request changed the same data. Try again."),
    BODY_TOO_LARGE(413, "The request body is larger than 64 KiB."),
    URI_TOO_LONG(414, "The URL is longer than 32 KiB."),
    UNSUPPORTED_MEDIA_TYPE(415, "Send the body as JSON, with the header Content-Type: application/json."),
    RATE_LIMITED(429, "Too many requests. Try again later."),
    QUOTA_EXCEEDED_FOR_NOW(429, "This would exceed a quota of the Account. Try again later."),
    HEADERS_TOO_LARGE(431, "The request's headers, with its cookies, are larger than 48 KiB."),
    INTERNAL_ERROR(500, "Something went wrong on our side."),
    UNAVAILABLE(503, "The service is busy or cannot reach its database. Try again shortly.");

    private final int status;
    private final String detail;

    Problem(int status, String detail) {
        this.status = status;
        this.detail = detail;
    }

    /** Clients see one code for all quotas, and the status tells them whether waiting helps. */
    @Override
    public String wireName() {
        return this == QUOTA_EXCEEDED_FOR_NOW ? QUOTA_EXCEEDED.wireName() : WireName.super.wireName();
    }

    public int status() {
        return status;
    }

    public String detail() {
        return detail;
    }
}
