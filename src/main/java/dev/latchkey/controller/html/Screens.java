package dev.latchkey.controller.html;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.model.app.App;
import dev.latchkey.model.text.Texts;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Renders pages, with the headers that every page needs. */
@Singleton
public class Screens {
    private static final String POLICY =
            "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; frame-ancestors 'none'; form-action 'self'";

    private final PublicUrl publicUrl;

    Screens(PublicUrl publicUrl) {
        this.publicUrl = publicUrl;
    }

    @CheckedTemplate(basePath = "pages")
    static final class Templates {
        private Templates() {}

        static native TemplateInstance screen(Screen screen, String appName, String base);

        static native TemplateInstance home(String appName, String base, String publicUrl);
    }

    /** A page that belongs to no App is shown under the product's name. */
    public Reply render(@Nullable App app, Screen screen) {
        return page(
                screen.status(),
                Templates.screen(screen, app == null ? Texts.of("product") : app.name(), publicUrl.path()));
    }

    public Reply home() {
        return page(200, Templates.home(Texts.of("product"), publicUrl.path(), publicUrl.value()));
    }

    private static Reply page(int status, TemplateInstance template) {
        return Reply.of(status, "text/html;charset=UTF-8", template.render())
                .with("Content-Security-Policy", POLICY)
                .with("X-Frame-Options", "DENY")
                // Keeps a link's token from other sites. With no-referrer, browsers would also blank the Origin header.
                .with("Referrer-Policy", "same-origin");
    }
}
