package dev.latchkey.controller.openapi;

import dev.latchkey.controller.http.OAuthErrorView;
import dev.latchkey.controller.http.ProblemView;
import jakarta.ws.rs.core.Application;
import org.eclipse.microprofile.openapi.annotations.Components;
import org.eclipse.microprofile.openapi.annotations.OpenAPIDefinition;
import org.eclipse.microprofile.openapi.annotations.info.Info;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@OpenAPIDefinition(
        info =
                @Info(
                        title = "Latchkey",
                        version = "1",
                        description = "The sign-in API, the OAuth endpoints and the management API."),
        tags = {
            @Tag(name = "Sign-in", description = "Signing up, in and out of an App"),
            @Tag(name = "Signed-in user", description = "What users do with their own access token"),
            @Tag(name = "OAuth", description = "An App's OAuth and OpenID Connect endpoints"),
            @Tag(name = "Account", description = "The tenant's own Account"),
            @Tag(name = "Credentials", description = "Machine access to the management API"),
            @Tag(name = "Apps", description = "Apps and their settings"),
            @Tag(name = "Users", description = "An App's users and invitations"),
            @Tag(name = "Organizations", description = "Organizations, members and roles"),
            @Tag(name = "Clients", description = "An App's OAuth clients"),
            @Tag(name = "Resources", description = "The APIs that tokens can be meant for"),
            @Tag(name = "API keys", description = "The API keys of users and organizations"),
            @Tag(name = "Social providers", description = "Signing in through another provider"),
            @Tag(name = "Keys", description = "An App's signing keys"),
            @Tag(name = "Webhooks", description = "Endpoints and their deliveries"),
            @Tag(name = "Events", description = "The audit log"),
            @Tag(name = "Migration", description = "Imports, exports and the migration hook")
        },
        components =
                @Components(
                        schemas = {
                            @Schema(name = "Problem", implementation = ProblemView.class),
                            @Schema(name = "OAuthError", implementation = OAuthErrorView.class)
                        }))
public class LatchkeyApi extends Application {}
