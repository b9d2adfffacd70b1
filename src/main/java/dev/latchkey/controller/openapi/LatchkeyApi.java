package dev.latchkey.controller.openapi;

import dev.latchkey.controller.http.OAuthErrorView;
import dev.latchkey.controller.http.ProblemView;
import jakarta.ws.rs.core.Application;
import org.eclipse.microprofile.openapi.annotations.Components;
import org.eclipse.microprofile.openapi.annotations.OpenAPIDefinition;
import org.eclipse.microprofile.openapi.annotations.info.Info;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@OpenAPIDefinition(
        info =
                @Info(
                        title = "Latchkey",
                        version = "1",
                        description = "The sign-in API, the OAuth endpoints and the management API."),
        components =
                @Components(
                        schemas = {
                            @Schema(name = "Problem", implementation = ProblemView.class),
                            @Schema(name = "OAuthError", implementation = OAuthErrorView.class)
                        }))
public class LatchkeyApi extends Application {}
