package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Screens;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

@Path("/")
public class HomePage {
    private final Screens screens;

    HomePage(Screens screens) {
        this.screens = screens;
    }

    @GET
    public Response show() {
        return screens.home().toResponse();
    }
}
