package dev.latchkey.controller.html;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.AppSettings;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Renders pages, with the headers that every page needs. */
@Singleton
public class Screens {
    private final PublicUrl publicUrl;

    Screens(PublicUrl publicUrl) {
        this.publicUrl = publicUrl;
    }

    @CheckedTemplate(basePath = "pages")
    static final class Templates {
        private Templates() {}

        static native TemplateInstance screen(Screen screen, Brand brand);

        static native TemplateInstance account(Screen screen, List<Section> sections, Brand brand);

        static native TemplateInstance home(Brand brand, String publicUrl);
    }

    /** A page that belongs to no App is shown under the product's name. */
    public Reply render(@Nullable App app, Screen screen) {
        return page(screen.status(), app, brand -> Templates.screen(screen, brand))
                .retryAfter(screen.retryAfter());
    }

    public Reply account(App app, Screen screen, List<Section> sections) {
        return page(200, app, brand -> Templates.account(screen, sections, brand));
    }

    public Reply home() {
        return page(200, null, brand -> Templates.home(brand, publicUrl.value()));
    }

    public Reply page(int status, @Nullable App app, Function<Brand, TemplateInstance> template) {
        AppSettings settings = app == null ? AppSettings.DEFAULTS : app.settings();
        Brand brand = new Brand(settings.name().value(), settings.logoUrl(), settings.accentColor(), publicUrl.path());
        return Reply.of(status, "text/html;charset=UTF-8", template.apply(brand).render())
                .with("Content-Security-Policy", brand.contentSecurityPolicy())
                .with("X-Frame-Options", "DENY")
                // Keeps a link's token from other sites. With no-referrer, browsers would also blank the Origin header.
                .with("Referrer-Policy", "same-origin");
    }
}
