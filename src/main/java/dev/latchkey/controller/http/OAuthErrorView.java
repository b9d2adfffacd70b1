package dev.latchkey.controller.http;

import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** RFC 6749 section 5.2 */
@Schema(name = "OAuthError")
public record OAuthErrorView(String error, String errorDescription) {}
